"""Fits one factorisation with Spark MLlib.

Executors read the matrix from Postgres and write the item factors back. No row passes through the driver. The
parameters come as JSON in ALSOBOUGHT_SPARK_JOB, because a command line would show the password to every user.
"""

import json
import os
import threading
import time
from typing import TypedDict

from pyspark.ml.recommendation import ALS, ALSModel
from pyspark.sql import DataFrame, SparkSession

# Each iteration lengthens the lineage, and about twenty of them overflow the JVM's stack.
CHECKPOINT_INTERVAL = 5
ROWS_A_ROUND_TRIP = 10_000
JOB_GROUP = "als"
# Reading, blocking and counting, apart from the iterations.
OTHER_JOBS = 8


class Job(TypedDict):
    url: str
    user: str
    password: str
    matrixTable: str
    factorsTable: str
    users: int
    blocks: int
    checkpointDir: str
    implicit: bool
    rank: int
    regularization: float
    alpha: float
    iterations: int
    seed: int


def jdbc_options(job: Job, table: str) -> dict[str, str]:
    return {
        "driver": "org.postgresql.Driver",
        "url": job["url"],
        "user": job["user"],
        "password": job["password"],
        "dbtable": table,
    }


def read_matrix(spark: SparkSession, job: Job) -> DataFrame:
    return (
        spark.read.format("jdbc")
        .options(**jdbc_options(job, job["matrixTable"]))
        .options(partitionColumn="user_row", lowerBound=0, upperBound=job["users"], numPartitions=job["blocks"])
        .options(fetchsize=ROWS_A_ROUND_TRIP)
        .load()
    )


def write_factors(factors: DataFrame, job: Job, table: str) -> None:
    writer = factors.write.format("jdbc").options(**jdbc_options(job, table))
    writer.options(batchsize=ROWS_A_ROUND_TRIP, numPartitions=job["blocks"]).mode("append").save()


def fit(spark: SparkSession, job: Job) -> ALSModel:
    spark.sparkContext.setCheckpointDir(job["checkpointDir"])
    als = ALS(
        userCol="user_row",
        itemCol="item_row",
        ratingCol="value",
        implicitPrefs=job["implicit"],
        rank=job["rank"],
        regParam=job["regularization"],
        alpha=job["alpha"],
        maxIter=job["iterations"],
        seed=job["seed"],
        numUserBlocks=job["blocks"],
        numItemBlocks=job["blocks"],
        checkpointInterval=CHECKPOINT_INTERVAL,
    )
    return als.fit(read_matrix(spark, job))


def report_progress(spark: SparkSession, job: Job) -> None:
    """An implicit fit starts a Spark job for each half of an iteration; an explicit one, for each checkpoint."""
    iterations = job["iterations"]
    expected = OTHER_JOBS + (2 * iterations if job["implicit"] else iterations // CHECKPOINT_INTERVAL)
    tracker = spark.sparkContext.statusTracker()
    while True:
        print(f"alsobought progress {min(1, len(tracker.getJobIdsForGroup(JOB_GROUP)) / expected):.3f}", flush=True)
        time.sleep(1)


def remove_checkpoints(spark: SparkSession) -> None:
    """Spark leaves the last one. PySpark has no public way to Hadoop's file systems."""
    context = spark.sparkContext
    folder = context.getCheckpointDir()
    if folder is not None and context._jvm is not None:
        path = context._jvm.org.apache.hadoop.fs.Path(folder)
        path.getFileSystem(context._jsc.hadoopConfiguration()).delete(path, True)


def read_job() -> Job:
    job: Job = json.loads(os.environ["ALSOBOUGHT_SPARK_JOB"])
    return job


def main() -> None:
    job = read_job()
    with SparkSession.builder.getOrCreate() as spark:
        spark.sparkContext.setJobGroup(JOB_GROUP, "alsobought factorisation")
        threading.Thread(target=report_progress, args=(spark, job), daemon=True).start()
        try:
            write_factors(fit(spark, job).itemFactors, job, job["factorsTable"])
        finally:
            remove_checkpoints(spark)


if __name__ == "__main__":
    main()
