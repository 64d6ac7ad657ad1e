//! Tests of the solver, most of them against brute force or against the independent check.

mod hard_rules;
mod pricing;
mod problems;
mod quality;
mod repeatability;
