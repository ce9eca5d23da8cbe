"""Fits explicit ALS with Spark MLlib on request. The ratings are in Spark's memory before any clock starts."""

import json
import sys
import time

from pyspark.ml.evaluation import RegressionEvaluator
from pyspark.ml.recommendation import ALS
from pyspark.sql import SparkSession

folder, threads = sys.argv[1], int(sys.argv[2])
spark = (
    SparkSession.builder.master(f"local[{threads}]")
    .config("spark.driver.memory", "6g")
    .config("spark.driver.host", "127.0.0.1")
    .config("spark.ui.enabled", "false")
    .config("spark.ui.showConsoleProgress", "false")
    .config("spark.sql.shuffle.partitions", threads)
    .config("spark.local.dir", f"{folder}/local")
    .getOrCreate()
)
spark.sparkContext.setLogLevel("ERROR")
# Without checkpoints, about twenty iterations overflow the JVM's stack.
spark.sparkContext.setCheckpointDir(f"{folder}/checkpoints")
ratings = spark.read.csv(f"{folder}/ratings.csv", schema="user INT, item INT, rating FLOAT").cache()
ratings.count()

for line in sys.stdin:
    job = json.loads(line)
    answer = {"version": spark.version}
    if job["do"] == "fit":
        als = ALS(rank=job["rank"], maxIter=job["iterations"], regParam=0.1, seed=job["seed"], checkpointInterval=10)
        start = time.perf_counter()
        model = als.setNumBlocks(job["blocks"]).fit(ratings)
        answer["seconds"] = time.perf_counter() - start
    else:
        answer["rmse"] = RegressionEvaluator(labelCol="rating").evaluate(model.transform(ratings))
    print(json.dumps(answer), flush=True)

spark.stop()
