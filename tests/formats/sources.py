"""One small model as SAPHIRE and CAFTA write it. Its numbers are illustrative."""

import json

VALUES = {"PUMP-A": 0.01, "PUMP-B": 0.02, "PUMP-CF": 0.001, "V1": 0.1, "V2": 0.2, "V3": 0.3}
FEED = 1 - (1 - 0.01 * 0.02) * (1 - 0.001)
"""Both pumps, or their common-cause event."""
VALVES = 0.1 * 0.2 + 0.1 * 0.3 + 0.2 * 0.3 - 2 * 0.1 * 0.2 * 0.3
"""Two of three."""
_SUCCESS, _ENTRY = 1 << 31, 1 << 18


def solver_input(tree="TRIP", frequency=0.5, sequences=None, fixed=None):
    """`sequences` gives each one's fault trees by id, negative for a success; `fixed` has calctypes by name."""
    names = [f"IE-{tree}", *VALUES]
    kinds = {names[0]: "N", "PUMP-CF": "R"} | (fixed or {})
    events = [
        {"id": str(number), "name": name, "value": VALUES.get(name, frequency), "calctype": kinds.get(name, "1")}
        for number, name in enumerate(names, 1)
    ]
    feed = [
        {"gateid": 1, "gatetype": "or", "gateinput": [2], "eventinput": [4]},
        {"gateid": 2, "gatetype": "and", "eventinput": [2, 3]},
    ]
    valves = [{"gateid": 1, "gatetype": "2/3", "eventinput": [5, 6, 7]}]
    body = {
        "header": {"eventtree": {"name": tree, "initevent": 1}},
        "sysgatelist": [{"id": 1, "name": "FEED"}, {"id": 2, "name": "VALVES"}],
        "faulttreelist": [
            {"ftheader": {"ftid": number, "gtid": 1, "evid": 0}, "gatelist": gates}
            for number, gates in ((1, feed), (2, valves))
        ],
        "sequencelist": [
            {"seqid": number, "logiclist": [_ENTRY + abs(each) + _SUCCESS * (each < 0) for each in logic]}
            for number, logic in (sequences or {1: [1], 2: [-1, 2]}).items()
        ],
        "eventlist": events,
    }
    return json.dumps({"version": "1.0", "saphiresolveinput": body}, indent=1)


FTREX = """\
FEED + BOTH PUMP-CF
BOTH * PUMP-A PUMP-B
VALVES 2 V1 V2
 V3
S1 * TRIP FEED
S2 * TRIP -FEED VALVES
ENDTREE
PROCESS S1 S2 VALVES
IMPORT
2.5 TRIP I
""" + "".join(f"{value} {name}\n" for name, value in VALUES.items())

_ROW = "{}, {}, , {}, {}, {}, {}, 0, {}, , , 0, {}, Y, RANDOM, CD, DEMO\n"
MARD = {
    "BEI": "DEMO =\n* Name,FdT,UdC,UdT,UdValue,Prob,Lambda,Tau,Mission,Init,PF,UdValue2,Calc. Prob,Freq,"
    "Analysis Type,Phase Type,Project\n"
    + _ROW.format("IE", "N", "", 0, 0.5, 0, 0, 0.5)
    + _ROW.format("PUMP-A", 3, "", 0, 1, 0.010050335853501 / 24, 24, 0.01)
    + "".join(_ROW.format(name, 1, "L", 3, value, 0, 0, value) for name, value in list(VALUES.items())[1:]),
    "BED": "DEMO =\nPUMP-A, Pump A, motor driven, DEMO\n",
    "BEA": "DEMO =\nPUMP-A, , , AFW, , Room 1, , A\nPUMP-B, , , AFW, , Room 1, , B\n",
    "FTL": "DEMO, FEED =\nFEED OR BOTH PUMP-CF\nBOTH TRAN\n^EOS\nDEMO, BOTH =\nBOTH AND PUMP-A PUMP-B\n^EOS\n"
    "DEMO, VALVES =\nVALVES 2/3 V1 V2 V3\n",
    "ETA": "DEMO=\nTRIP, IE, TRIP, DEMO\n",
    "SQL": "DEMO, TRIP, 1=\nFEED .\n^EOS\nDEMO, TRIP, 2=\n/FEED\nVALVES .\n",
    "SQA": "DEMO, TRIP,RANDOM/CD\n=\n1, CD, 0\n2, RELEASE, 0\n",
}


def write_mard(folder, **changed):
    (folder / "Subs").mkdir(exist_ok=True)
    for ending, text in (MARD | changed).items():
        (folder / "Subs" / f"DEMO.{ending}").write_text(text, encoding="utf-8-sig")
    (folder / "DEMO.MARD").write_text("".join(f"Subs\\DEMO.{ending}\r\n" for ending in MARD | changed))
    return folder / "DEMO.MARD"
