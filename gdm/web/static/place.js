// Where the analyst is: the view that is open, and the trail from a result down to its reasons.

/** Each step is a kind and what names it, such as ["sequence", "LOOP", "3"]. */
export const place = {view: "diagnosis", trail: [], tree: null, centre: null};

export function show(view, more = {}) {
  Object.assign(place, {view}, more);
  dispatchEvent(new Event("moved"));
}

export const go = (trail) => show("follow", {trail});
export const down = (...step) => go([...place.trail, step]);
