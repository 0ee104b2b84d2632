"""Usage: model_file.py read|decide|correct FILE. Native HiGHS, at its defaults, on a model as its file has it.

`decide` solves the model, and `correct` its elastic form in l1, in which rows may move and bounds may not.
It prints what it found, the seconds that reading took and its peak memory, as JSON.
"""

import json
import sys
import time

import highspy
import numpy as np
from solve import process_figures


def make_elastic(highs: highspy.Highs) -> None:
    lp = highs.getLp()
    columns = np.arange(lp.num_col_, dtype=np.int32)
    highs.changeColsCost(columns.size, columns, np.zeros(columns.size))
    for sign, limits in ((1.0, lp.row_lower_), (-1.0, lp.row_upper_)):
        rows = np.flatnonzero(np.isfinite(limits)).astype(np.int32)
        ones, starts = np.ones(rows.size), np.arange(rows.size, dtype=np.int32)
        highs.addCols(rows.size, ones, 0 * ones, np.inf * ones, rows.size, starts, rows, sign * ones)


def main(task: str, path: str) -> None:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    started = time.perf_counter()
    highs.readModel(path)
    read = time.perf_counter() - started
    if task == "correct":
        make_elastic(highs)
    if task != "read":
        highs.run()
    status = highs.modelStatusToString(highs.getModelStatus())
    print(json.dumps({"status": status, "distance": highs.getObjectiveValue(), "read": read, **process_figures()}))


if __name__ == "__main__":
    main(*sys.argv[1:])
