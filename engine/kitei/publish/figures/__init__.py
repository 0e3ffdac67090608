"""Plots, graphs, gauges and tables, laid out for a page."""
