"""Coefficients, float and exact, and when each is zero. It knows no algebra."""
