"""Fits with `implicit` on request, and judges factors, its own or ours, by its own loss."""

import json
import sys
import time
import warnings

import implicit
import numpy as np
from implicit.cpu._als import calculate_loss
from implicit.cpu.als import AlternatingLeastSquares
from scipy.sparse import csr_matrix
from threadpoolctl import threadpool_limits

# It warns of each thread setting but one, and all are tried.
warnings.simplefilter("ignore", RuntimeWarning)
folder = sys.argv[1]


def read(name: str, dtype: type) -> np.ndarray:
    return np.fromfile(f"{folder}/{name}", dtype=dtype)


weights = csr_matrix((read("values", np.float32), read("indices", np.int32), read("offsets", np.int32)))
weights.sort_indices()

for line in sys.stdin:
    job = json.loads(line)
    confidences = weights * np.float32(job["alpha"])
    answer = {"version": implicit.__version__}
    if job["do"] == "fit":
        with threadpool_limits(job["blasThreads"], "blas"):
            model = AlternatingLeastSquares(
                factors=job["rank"],
                regularization=job["regularization"],
                iterations=job["iterations"],
                dtype=np.float32,
                use_cg=True,
                num_threads=job["threads"],
                random_state=job["seed"],
            )
            start = time.perf_counter()
            model.fit(confidences, show_progress=False)
            answer["seconds"] = time.perf_counter() - start
    else:
        ours = [read(name, np.float32).reshape(-1, job["rank"]) for name in ("users", "items")]
        with threadpool_limits(1, "blas"):
            answer["ours"] = calculate_loss(confidences, *ours, job["regularization"])
            answer["theirs"] = calculate_loss(
                confidences, model.user_factors, model.item_factors, job["regularization"]
            )
    print(json.dumps(answer), flush=True)
