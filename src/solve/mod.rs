//! Equations and inequalities in one unknown.
