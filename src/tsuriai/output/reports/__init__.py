"""Calculation reports (計算書): each is one HTML file that loads nothing from outside."""
