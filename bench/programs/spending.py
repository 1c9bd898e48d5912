"""The tutorial's spending.bl in pandas, less its charts: spending.py payments.csv accounts.csv [timed]."""
import sys
import time

import pandas as pd

start = time.perf_counter()
payments = pd.read_csv(sys.argv[1], usecols=["date", "receiver", "category", "amount"], parse_dates=["date"],
                       dtype={"category": "category", "receiver": "category"})
accounts = pd.read_csv(sys.argv[2])
kept = payments[(payments.date >= "2024-03-01") & (payments.date < "2024-04-01") & (payments.category == "food")]
by_day = kept.groupby(kept.date.dt.day).amount.sum()
taken = kept.groupby("receiver", observed=True).amount.sum().reset_index()
by_town = taken.merge(accounts, left_on="receiver", right_on="account").groupby("town").amount.sum()
best = by_town[by_town != 0].sort_values(ascending=False, kind="stable").head(10)
for town, amount in best.items():
    print(f"{town} {amount:.2f}")
if len(sys.argv) > 3:
    print("seconds", time.perf_counter() - start)
