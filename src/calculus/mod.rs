//! Derivatives, series, limits, integrals and sums.
