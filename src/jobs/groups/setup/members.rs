//! The students who take part, numbered for the solver.

use crate::base::error::{Error, Result};
use crate::base::index::{IndexVec, StudentIndex};
use crate::base::lottery;
use crate::jobs::request::Request;
use crate::solver::partition::{MemberIndex, PerMember};

/// A *member* is a student who is not withdrawn. Members are numbered in lottery order, so that the order
/// of the rows in the file changes nothing.
pub struct Members {
    pub students: PerMember<StudentIndex>,
    member_of: IndexVec<StudentIndex, Option<MemberIndex>>,
}

impl Members {
    pub fn new(request: &Request) -> Result<Self> {
        let all = &request.input.students;
        let takes_part = request.taking_part();
        let entrants = all.indices().filter(|&student| takes_part[student]);
        let students = PerMember::from(lottery::draw(request.settings.solve.seed, entrants, |student| {
            all.ids.get(student)
        }));
        if students.is_empty() {
            return Err(Error::Infeasible(
                "Every student is withdrawn, so there is nobody to group. Restore one.".into(),
            ));
        }

        let mut member_of = IndexVec::from(vec![None; all.count()]);
        for (member, &student) in students.iter_enumerated() {
            member_of[student] = Some(member);
        }
        Ok(Self { students, member_of })
    }

    pub fn count(&self) -> usize {
        self.students.len()
    }

    /// The student's number in the problem; `None` if they are withdrawn.
    pub fn find(&self, student: StudentIndex) -> Option<MemberIndex> {
        self.member_of[student]
    }

    /// Each member as a student of the input and by their number in the problem, in file order.
    pub fn in_file_order(&self) -> impl Iterator<Item = (StudentIndex, MemberIndex)> + Clone {
        self.member_of.iter_enumerated().filter_map(|(student, &member)| Some((student, member?)))
    }
}
