//! Made-up inputs, for the demos and the `simulate` command.
