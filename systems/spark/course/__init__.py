"""Runs the lessons' "In real Spark" sections on real Spark, and checks what they claim.

Each chapter's checks are in a `check_*.py`. What no run here can check is listed in `exempt.py`.
"""
