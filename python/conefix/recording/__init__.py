"""Follows a running script: where it makes each constraint and variable, and how its solves end."""
