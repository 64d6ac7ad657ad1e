//! An approximate optimum in fractions, for programs on which the simplex method gives up.
//!
//! The primal-dual hybrid gradient method alternates two cheap steps. Each student shifts their *shares*
//! towards the options that are cheap at the present prices, and each quota's price rises with its overload.
//! Any prices give a lower bound, which is counted exactly elsewhere. To make the shares whole, an option is
//! then made ever cheaper the larger its share is.

use std::ops::Range;

use super::dual_bound::PARTS;
use super::simplex::{Multipliers, Ratio};
use crate::base::index::{IndexVec, TypedIndex};
use crate::solver::assignment::flow::{ArcCosts, ArcIndex, Network, NodeIndex, ROOT};

/// How fast prices move beside shares, with costs from 0 to 1. It was best in trials on tight exchanges.
const PRICE_PACE: f32 = 0.07;

/// A student whose share is whole is looked at again only once in this many steps.
const STEPS_PER_LOOK: usize = 8;
/// One, but for rounding.
const WHOLE_SHARE: f32 = 0.9999;

/// A node of the quota tree, or a crossing quota.
#[derive(Clone, Copy, Default)]
struct PricedQuota {
    min: f32,
    max: f32,
    /// It is smaller the more options count against the quota.
    step: f32,
    price: f32,
    load: f32,
}

#[derive(Clone, Copy)]
struct TreeLink {
    node: u32,
    parent: u32,
    /// The position of the crossing quota that the node is a piece of, and its weight there, or else 0.
    crossing: u32,
    weight: f32,
}

#[derive(Clone, Copy)]
struct SharedOption {
    node: u32,
    cost: f32,
    share: f32,
}

struct SharingStudent {
    /// Their positions in `options`.
    options: Range<usize>,
    step: f32,
    /// The node of the option that has had all their share for two steps, if any has.
    whole_at: Option<u32>,
}

/// The price of each quota at one moment.
pub struct Prices(Vec<f32>);

pub struct GradientMethod<'a> {
    network: &'a Network,
    /// One for each arc of a student.
    options: Vec<SharedOption>,
    students: Vec<SharingStudent>,
    steps_taken: usize,
    links: Vec<TreeLink>,
    /// The same without the root, each after its parent.
    downwards: Vec<TreeLink>,
    /// The nodes of the tree, and then the crossing quotas.
    quotas: Vec<PricedQuota>,
    /// For each node, the prices of all the quotas that a student there counts against.
    path_prices: Vec<f32>,
    /// The unit of `cost` and `price`: the widest range of one student's costs.
    scale: f32,
}

impl<'a> GradientMethod<'a> {
    /// `None` if the network has hubs.
    pub fn new(network: &'a Network, level: &ArcCosts) -> Option<Self> {
        if network.hub_nodes().next().is_some() {
            return None;
        }
        let tree = &network.tree;
        let mut links: Vec<_> = tree
            .nodes
            .iter()
            .zip(0..)
            .map(|(node, own)| TreeLink {
                node: own,
                parent: node.parent.get() as u32,
                crossing: 0,
                weight: 0.0,
            })
            .collect();
        for (position, quota) in (links.len()..).zip(&tree.crossing_quotas) {
            for piece in &quota.pieces {
                let link = &mut links[piece.node.get()];
                (link.crossing, link.weight) = (position as u32, piece.weight as f32);
            }
        }
        let bounds = tree
            .nodes
            .iter()
            .map(|node| node.bounds)
            .chain(tree.crossing_quotas.iter().map(|quota| quota.bounds));
        let quotas = bounds
            .map(|bounds| PricedQuota {
                min: bounds.min as f32,
                max: bounds.max as f32,
                ..Default::default()
            })
            .collect();

        let (mut options, mut students, mut scale) = (Vec::new(), Vec::new(), 1);
        for student in network.student_nodes() {
            let least = network.arcs_from(student).map(level).min()?;
            let first = options.len();
            for arc in network.arcs_from(student) {
                scale = scale.max(level(arc) - least);
                options.push(SharedOption {
                    node: network.arcs[arc].to.get() as u32,
                    cost: (level(arc) - least) as f32,
                    share: 0.0,
                });
            }
            options.last_mut()?.share = 1.0;
            students.push(SharingStudent { options: first..options.len(), step: 0.0, whole_at: None });
        }
        options.iter_mut().for_each(|option| option.cost /= scale as f32);
        let path_prices = vec![0.0; links.len()];
        let mut downwards =
            Vec::from_iter(links.iter().copied().filter(|link| link.node.get() != ROOT.get()));
        downwards.sort_by_cached_key(|link| tree.path_to_root(NodeIndex::new(link.node.get())).count());
        let mut method = Self {
            network,
            options,
            students,
            steps_taken: 0,
            links,
            downwards,
            quotas,
            path_prices,
            scale: scale as f32,
        };
        method.choose_steps();
        Some(method)
    }

    /// A step is the inverse of how many entries its row or column has, which makes the method converge. A quota
    /// that all its options together cannot break gets none.
    fn choose_steps(&mut self) {
        self.options.iter().for_each(|option| self.quotas[option.node as usize].load += 1.0);
        self.add_up_loads();
        for (position, quota) in self.quotas.iter_mut().enumerate() {
            let can_bind = position != ROOT.get() && (quota.load > quota.max || quota.min > 0.0);
            quota.step = if can_bind { PRICE_PACE / quota.load.max(1.0) } else { 0.0 };
            quota.price = f32::from(can_bind);
        }
        self.add_up_prices();
        for student in &mut self.students {
            let most_quotas = self.options[student.options.clone()]
                .iter()
                .map(|option| self.path_prices[option.node as usize])
                .fold(1.0, f32::max);
            student.step = 1.0 / (PRICE_PACE * most_quotas);
        }
        self.quotas.iter_mut().for_each(|quota| (quota.price, quota.load) = (0.0, 0.0));
    }

    fn add_up_loads(&mut self) {
        for link in self.downwards.iter().rev() {
            let node = link.node.get();
            let load = self.quotas[node].load;
            self.quotas[link.parent as usize].load += load;
            self.quotas[link.crossing as usize].load += link.weight * load;
        }
    }

    fn add_up_prices(&mut self) {
        for link in &self.downwards {
            let node = link.node.get();
            let own = self.quotas[node].price + link.weight * self.quotas[link.crossing as usize].price;
            self.path_prices[node] = self.path_prices[link.parent as usize] + own;
        }
    }

    /// One step of shares and prices. An option's cost falls by `pull` times its share.
    pub fn step(&mut self, pull: f32) {
        self.add_up_prices();
        let mut wanted = Vec::new();
        self.steps_taken += 1;
        for (turn, student) in (self.steps_taken..).zip(&mut self.students) {
            if let Some(node) = student.whole_at.filter(|_| turn % STEPS_PER_LOOK != 0) {
                self.quotas[node as usize].load += 1.0;
                continue;
            }
            student.whole_at = None;
            let options = &mut self.options[student.options.clone()];
            let slope = |option: &SharedOption| {
                option.cost + self.path_prices[option.node as usize] - pull * option.share
            };
            wanted.clear();
            wanted.extend(options.iter().map(|option| option.share - student.step * slope(option)));
            let threshold = threshold_for_one(&wanted);
            for (option, wanted) in options.iter_mut().zip(&wanted) {
                let share = (wanted - threshold).max(0.0);
                // Prices answer to where the shares are heading, which keeps the two from circling.
                self.quotas[option.node as usize].load += 2.0 * share - option.share;
                if share.min(option.share) >= WHOLE_SHARE {
                    student.whole_at = Some(option.node);
                }
                option.share = share;
            }
        }
        self.add_up_loads();
        for quota in &mut self.quotas {
            let load = std::mem::take(&mut quota.load);
            let for_max = quota.price + quota.step * (load - quota.max);
            let for_min = quota.price + quota.step * (load - quota.min);
            quota.price = for_max.max(0.0) + if quota.min > 0.0 { for_min.min(0.0) } else { 0.0 };
        }
    }

    pub fn prices(&self) -> Prices {
        Prices(self.quotas.iter().map(|quota| quota.price).collect())
    }

    /// Prices as multipliers of the program's equations.
    pub fn multipliers(&self, prices: &Prices, level: &ArcCosts) -> Multipliers {
        let in_parts =
            |position: usize| (f64::from(prices.0[position]) * f64::from(self.scale) * PARTS as f64) as i128;
        let mut of_nodes: IndexVec<NodeIndex, i128> = vec![0; self.links.len()].into();
        for link in &self.downwards {
            let node = link.node.get();
            let own = in_parts(node) + link.weight as i128 * in_parts(link.crossing as usize);
            of_nodes[NodeIndex::new(node)] = of_nodes[NodeIndex::new(link.parent as usize)] + own;
        }
        let network = self.network;
        let with_price =
            |arc: ArcIndex| i128::from(level(arc)) * i128::from(PARTS) + of_nodes[network.arcs[arc].to];
        let of_students = network
            .student_nodes()
            .map(|student| network.arcs_from(student).map(with_price).min().unwrap_or(0));
        let of_crossing = (self.links.len()..self.quotas.len()).map(|position| -in_parts(position));
        let all = of_nodes.iter().copied().chain(of_students).chain(of_crossing);
        // Any multipliers are valid, so one that does not fit may be anything.
        all.map(|parts| Ratio::from(i64::try_from(parts).unwrap_or(0)) / Ratio::from(PARTS)).collect()
    }

    /// How many students each node of the tree has if each takes their largest share that still fits.
    pub fn rounded_loads(&self) -> IndexVec<NodeIndex, u32> {
        let mut by_share: Vec<(usize, &SharedOption)> = Vec::new();
        for (student, SharingStudent { options: own, .. }) in self.students.iter().enumerate() {
            by_share.extend(
                self.options[own.clone()]
                    .iter()
                    .filter(|option| option.share > 0.0)
                    .map(|option| (student, option)),
            );
        }
        by_share.sort_by(|(_, a), (_, b)| b.share.total_cmp(&a.share));

        let mut loads = vec![0.0; self.quotas.len()];
        let mut is_placed = vec![false; self.students.len()];
        for (student, option) in by_share.into_iter().filter(|(_, option)| option.node as usize != ROOT.get())
        {
            let path =
                self.network.tree.path_to_root(NodeIndex::new(option.node as usize)).map(NodeIndex::get);
            let counted: Vec<_> = path
                .flat_map(|node| [(node, 1.0), (self.links[node].crossing as usize, self.links[node].weight)])
                .collect();
            if !is_placed[student]
                && counted
                    .iter()
                    .all(|&(quota, weight)| weight == 0.0 || loads[quota] + weight <= self.quotas[quota].max)
            {
                counted.into_iter().for_each(|(quota, weight)| loads[quota] += weight);
                is_placed[student] = true;
            }
        }
        loads[..self.links.len()].iter().map(|&load| load as u32).collect()
    }
}

/// The number to take off each value so that those above it add up to one.
#[inline]
fn threshold_for_one(values: &[f32]) -> f32 {
    let mut threshold = values.iter().copied().fold(f32::MIN, f32::max) - 1.0;
    let mut earlier_count = values.len() + 1;
    loop {
        let (mut sum, mut count) = (0.0, 0);
        for &value in values {
            sum += if value > threshold { value } else { 0.0 };
            count += usize::from(value > threshold);
        }
        if count >= earlier_count || count <= 1 {
            return threshold;
        }
        threshold = (sum - 1.0) / count as f32;
        earlier_count = count;
    }
}
