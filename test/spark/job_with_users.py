"""The shipped job's own fit, which also writes the user factors, for comparison with fold-in."""

from als_job import fit, read_job, write_factors
from pyspark.sql import SparkSession

job = read_job()
with SparkSession.builder.getOrCreate() as spark:
    model = fit(spark, job)
    write_factors(model.itemFactors, job, job["factorsTable"])
    write_factors(model.userFactors, job, "alsobought_spark.user_factors")
