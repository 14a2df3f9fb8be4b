//! A set of solutions, stated as a person would: merged families, or intervals with their period.

use super::families::{RootFamily, families};
use super::real::{Real, Unit};
use super::set::{Boundary, Component, Cycle, LineSet, Set, SetPiece};
use super::terms::Terms;
use super::{Proposition, RootValue, SolutionStep, Unsolved, constants};
use crate::expr::{Expr, Function, Node, Relation};

impl Terms<'_> {
    pub fn state(&self, set: &Set) -> Result<Proposition, Unsolved> {
        let periodic = set.pieces().iter().filter(|piece| piece.line.is_whole());
        let cycles: Vec<Set> =
            periodic.filter_map(|piece| piece.cycle.clone()).map(Set::from).collect();
        let alternative = |SetPiece { cycle, line }: &SetPiece| match cycle {
            Some(cycle) => Ok(Proposition::all([self.state_cycle(cycle)?, self.state_line(line)])),
            None if line.has_interval() => Ok(self.state_line(line)),
            None => {
                let points = Set::from(line.clone());
                let rest = cycles
                    .iter()
                    .try_fold(points, |rest, cycle| rest.without(cycle, self.budget))?;
                Ok(self.state_line(rest.as_line().unwrap_or(line)))
            }
        };
        Ok(Proposition::any(
            set.pieces().iter().map(alternative).collect::<Result<Vec<_>, Unsolved>>()?,
        ))
    }

    /// `start + kT`, `±start + kT`, or `kT` alone.
    pub fn with_periods(&self, start: Expr, period: &Real) -> Expr {
        let repeats = period.repeated(Expr::variable(&self.counter), self.unit);
        if start.is_number(0) { repeats } else { start + repeats }
    }

    fn state_line(&self, line: &LineSet) -> Proposition {
        let place = |at: &Real| at.to_expr(self.unit);
        if line.complement().has_interval() {
            return Proposition::any(
                line.components().iter().map(|part| self.state_component(part, place)),
            );
        }
        let exception =
            |cut: &Boundary| Proposition::compare(self.x(), Relation::NotEqual, place(&cut.at));
        Proposition::all(line.cuts.iter().map(exception))
    }

    fn state_cycle(&self, cycle: &Cycle) -> Result<Proposition, Unsolved> {
        let cycle = cycle.clone().shortest(self.budget)?;
        if !cycle.turn.has_interval() {
            return Ok(Proposition::any(self.state_families(&cycle, Relation::Equal)?));
        }
        if !cycle.turn.complement().has_interval() {
            return Ok(Proposition::all(self.state_families(&cycle, Relation::NotEqual)?));
        }
        let place = |at: &Real| self.with_periods(at.to_expr(self.unit), &cycle.period);
        let turn = cycle.whole_components(self.budget)?;
        Ok(Proposition::any(turn.components().iter().map(|part| self.state_component(part, place))))
    }

    fn state_component(&self, component: &Component, place: impl Fn(&Real) -> Expr) -> Proposition {
        let below =
            |cut: &Boundary| if cut.included { Relation::LessOrEqual } else { Relation::Less };
        match (component.from, component.to) {
            (Some(at), _) if component.is_point => Proposition::equation(self.x(), place(&at.at)),
            (Some(from), Some(to)) => Proposition::Chain(
                place(&from.at),
                vec![(below(from), self.x()), (below(to), place(&to.at))],
            ),
            (Some(from), None) => {
                Proposition::compare(self.x(), below(from).reversed(), place(&from.at))
            }
            (None, Some(to)) => Proposition::compare(self.x(), below(to), place(&to.at)),
            (None, None) => Proposition::All(Vec::new()),
        }
    }

    fn state_families(
        &self,
        cycle: &Cycle,
        relation: Relation,
    ) -> Result<Vec<Proposition>, Unsolved> {
        let state = |RootFamily { start, both_signs, period }| {
            let start = start.to_expr(self.unit);
            let start = if both_signs { Node::PlusMinus(start).into() } else { start };
            Proposition::compare(self.x(), relation, self.with_periods(start, &period))
        };
        Ok(families(cycle, self.budget)?.into_iter().map(state).collect())
    }

    /// Puts decimals in place of the constants that have no closed form.
    pub fn rounded(&self, statement: &Proposition) -> Result<Proposition, Unsolved> {
        self.rounded_where(statement, constants::has_isolated_root)
    }

    /// A step to decimals, for an answer in degrees whose inverse functions hide how many they are.
    pub fn in_decimals(&self, answer: &Proposition) -> Option<SolutionStep> {
        let has_inverse =
            |expr: &Expr| expr.any(|node| matches!(node, Node::Call(Function::Inverse(..), _)));
        let result = self.rounded_where(answer, has_inverse).ok()?;
        (self.unit == Unit::Degrees && result != *answer)
            .then_some(SolutionStep { rule: "round", result })
    }

    fn rounded_where(
        &self,
        statement: &Proposition,
        is_rounded: fn(&Expr) -> bool,
    ) -> Result<Proposition, Unsolved> {
        let each = |parts: &[Proposition]| {
            parts.iter().map(|part| self.rounded_where(part, is_rounded)).collect::<Result<_, _>>()
        };
        Ok(match statement {
            Proposition::Any(parts) => Proposition::Any(each(parts)?),
            Proposition::All(parts) => Proposition::All(each(parts)?),
            Proposition::Chain(first, rest) if statement.members().into_iter().any(is_rounded) => {
                let link = |(relation, member): &(Relation, Expr)| {
                    Ok((*relation, self.with_decimals(member, is_rounded)?))
                };
                let rest = rest.iter().map(link).collect::<Result<_, Unsolved>>()?;
                Proposition::Rounded(
                    Proposition::Chain(self.with_decimals(first, is_rounded)?, rest).into(),
                )
            }
            _ => statement.clone(),
        })
    }

    /// A number to show: exact, or with decimals for the parts that have no closed form.
    pub fn value(&self, number: Expr) -> Result<RootValue, Unsolved> {
        let is_exact = !constants::has_isolated_root(&number);
        Ok(RootValue { expr: self.with_decimals(&number, constants::has_isolated_root)?, is_exact })
    }

    fn with_decimals(&self, expr: &Expr, is_rounded: fn(&Expr) -> bool) -> Result<Expr, Unsolved> {
        if !is_rounded(expr) {
            return Ok(expr.clone());
        }
        let is_number =
            |part: &Expr| !part.any(|node| matches!(node, Node::Variable(_) | Node::PlusMinus(_)));
        let (numbers, others): (Vec<_>, Vec<_>) = expr.terms().iter().cloned().partition(is_number);
        let number = Expr::sum(numbers);
        if is_rounded(&number) {
            let others = others
                .iter()
                .map(|other| self.with_decimals(other, is_rounded))
                .collect::<Result<Vec<_>, _>>()?;
            return Ok(Expr::sum([self.decimal(number)?].into_iter().chain(others)));
        }
        let children = expr
            .children()
            .map(|child| self.with_decimals(child, is_rounded))
            .collect::<Result<Vec<_>, _>>()?;
        let mut children = children.into_iter();
        Ok(expr.map_children(|child| children.next().unwrap_or_else(|| child.clone())))
    }

    fn decimal(&self, number: Expr) -> Result<Expr, Unsolved> {
        let is_angle = number.any(|node| matches!(node, Node::Call(..)));
        if is_angle && self.unit == Unit::Degrees && !self.counts_degrees {
            let count = number * Expr::integer(180) / Expr::pi();
            let rounded = constants::rounded(&count, self.budget)?;
            let in_degrees = |count: &Expr| Node::Degrees(count.clone()).into();
            return Ok(if let Node::Negation(_) = rounded.node() {
                rounded.map_children(in_degrees)
            } else {
                in_degrees(&rounded)
            });
        }
        constants::rounded(&number, self.budget)
    }
}
