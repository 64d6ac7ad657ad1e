//! A result with the time that it took. What a command does next goes through it, to count for `--timings`.

use std::time::{Duration, Instant};

use serde_json::json;

use super::args::InputArgs;
use super::console::{print_doc, print_json, print_to_stderr};
use super::progress::ProgressDisplay;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::report::DocAndJson;
use crate::workspace::JobResult;

pub struct TimedResult {
    pub result: JobResult,
    reading: Duration,
    solving: Duration,
}

impl TimedResult {
    /// All the time since `started` that was not spent in the solver counts as reading.
    pub fn new(result: JobResult, started: Instant) -> Self {
        let solving = result.solving();
        Self { result, reading: started.elapsed().saturating_sub(solving), solving }
    }

    /// Runs work that solves further, with a progress bar of its own.
    pub fn solve_further<T>(&mut self, work: impl FnOnce(&JobResult, &Control) -> Result<T>) -> Result<T> {
        let started = Instant::now();
        let answer = work(&self.result, &ProgressDisplay::new().control);
        self.solving += started.elapsed();
        answer
    }

    /// Runs the work that writes the command's output, and then prints the timings if they were asked for.
    pub fn write_output(self, args: &InputArgs, write: impl FnOnce(&JobResult) -> Result<()>) -> Result<()> {
        let started = Instant::now();
        write(&self.result)?;
        let writing = started.elapsed();

        if args.flags.timings {
            for (name, time) in [("read", self.reading), ("solve", self.solving), ("write", writing)] {
                print_to_stderr(&format!("{name} {:.6}", time.as_secs_f64()));
            }
        }
        Ok(())
    }

    /// Works out an answer about the result, and prints it as text or as JSON.
    pub fn print_answer(
        mut self,
        args: &InputArgs,
        work_out: impl FnOnce(&JobResult, &Control) -> Result<DocAndJson>,
    ) -> Result<()> {
        let mut answer = self.solve_further(work_out)?;
        self.write_output(args, |result| {
            if !args.json {
                return print_doc(&answer.doc);
            }
            if answer.json.get("findings").is_none() {
                answer.json["findings"] = json!(result.findings());
            }
            print_json(&answer.json)
        })
    }
}
