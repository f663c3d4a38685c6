// Numbers as the report writes them. The server sends an infinite ratio as "inf".

export const numberOf = (value) => (value === "inf" ? Infinity : value);

/** Three significant digits of a frequency, a ratio or any other number for which 1 is no limit. */
export function magnitude(given) {
  const value = numberOf(given);
  if (value == null) return "";
  if (!Number.isFinite(value)) return "infinite";
  if (value === 0 || Math.abs(value - 1) < 1e-12) return String(Math.round(value));
  return Math.abs(value) >= 0.09995 && Math.abs(value) < 99.95 ? value.toPrecision(3) : value.toExponential(2).replace("e+", "e");
}

/** A probability that falls short of 1 is never shown as 1. */
export const scientific = (value) => (value >= 0.9995 && value < 1 - 1e-12 ? ">0.999" : magnitude(value));

export function factor(given) {
  const ratio = numberOf(given);
  if (ratio == null || Number.isNaN(ratio)) return "";
  if (!Number.isFinite(ratio)) return "×∞";
  if (ratio >= 99.95 && ratio < 1e6) return `×${Math.round(ratio).toLocaleString("en")}`;
  return ratio >= 0.01 && ratio < 1e6 ? `×${ratio === 1 ? 1 : ratio.toPrecision(3)}` : `×${magnitude(ratio)}`;
}

/** A share, which reads as none or all only when it is. */
export function percent(share) {
  if (share == null || Number.isNaN(share)) return "";
  if (share === 0 || Math.abs(share - 1) < 1e-12) return `${Math.round(100 * share)}%`;
  if (Math.abs(share) < 0.001) return share > 0 ? "<0.1%" : ">-0.1%";
  return share > 0.999 && share < 1 ? ">99.9%" : `${(100 * share).toFixed(1)}%`;
}

export const between = (span) => span && span.map(magnitude).join(" to ");

/** A figure before and after, or once if it has not moved. */
export function shift(before, now, write = scientific) {
  if (now == null) return "";
  return before == null || write(before) === write(now) ? write(now) : `${write(before)} → ${write(now)}`;
}

export function listing(names, most = 4) {
  if (names.length > most) return `${names.slice(0, most).join(", ")} and ${names.length - most} more`;
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names.join("");
}

/** The value of an estimate: its average over time, its probability or its frequency. */
export const valueOf = (estimate) => estimate.average ?? estimate.probability ?? estimate.frequency;
