//! The lists of students who must be in different groups, with a quick test for a pair.

use crate::base::index::{IndexVec, TypedIndex, index_type};
use crate::solver::partition::problem::{MemberIndex, PartitionProblem, PerMember};

index_type!(
    /// A list of students who must be apart, by its position in `ApartLists`.
    pub ApartListIndex
);

pub struct ApartLists {
    /// The problem's apart lists, the leaders being one more. Each is ascending, distinct, and has at
    /// least two students.
    pub lists: IndexVec<ApartListIndex, Vec<MemberIndex>>,
    /// The lists that name a student, ascending.
    pub lists_of: PerMember<Vec<ApartListIndex>>,
    /// A bit for each list that names a student, modulo 64. Most pairs have no bit in common.
    list_bits: PerMember<u64>,
}

impl ApartLists {
    pub fn new(problem: &PartitionProblem) -> Self {
        let mut apart = Self {
            lists: IndexVec::new(),
            lists_of: vec![Vec::new(); problem.students].into(),
            list_bits: vec![0; problem.students].into(),
        };
        for list in &problem.apart {
            apart.add(list.clone());
        }
        apart.add(problem.leaders.clone());
        apart
    }

    fn add(&mut self, mut list: Vec<MemberIndex>) {
        list.sort_unstable();
        list.dedup();
        if list.len() < 2 {
            return;
        }
        let index = self.lists.next_key();
        for &student in &list {
            self.lists_of[student].push(index);
            self.list_bits[student] |= 1 << (index.get() % 64);
        }
        self.lists.push(list);
    }

    /// Whether some list names the student.
    #[inline]
    pub fn names(&self, student: MemberIndex) -> bool {
        self.list_bits[student] != 0
    }

    /// Whether the two must be in different groups.
    #[inline]
    pub fn separates(&self, a: MemberIndex, b: MemberIndex) -> bool {
        self.list_bits[a] & self.list_bits[b] != 0
            && a != b
            && self.lists_of[a].iter().any(|list| self.lists_of[b].binary_search(list).is_ok())
    }

    /// For each list that names the student, how many others it names.
    pub fn others_per_list(&self, student: MemberIndex) -> impl Iterator<Item = usize> {
        self.lists_of[student].iter().map(|&list| self.lists[list].len() - 1)
    }

    /// The lengths of all lists, added up.
    pub fn total_length(&self) -> usize {
        self.lists.iter().map(Vec::len).sum()
    }
}
