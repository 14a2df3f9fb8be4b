//! Finds the pairs of terms that a rule can join, whatever else is in their sum and whatever
//! factors they share.

use smallvec::SmallVec;

use super::distinct_sums;
use crate::expr::Rational;
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{Form, Term, Trig, has};
use crate::rewrite::table::Rule;

/// With more pairs of terms than this, a rule is applied to all of them at once.
const MAX_SEARCHED_PAIRS: usize = 80;

/// Two terms, as `shared · (first + ratio · second)`.
pub struct TermPair<'a> {
    term: &'a Term,
    pub first: TrigPowers<'a>,
    pub second: TrigPowers<'a>,
    pub ratio: Rational,
    /// The ratio has this power of √3 as a further factor.
    pub root_three: i32,
    /// The first term stands before the second, so a symmetric rule need not try the other way.
    pub is_in_order: bool,
    /// The sum has no other term.
    pub is_whole_sum: bool,
}

pub type TrigPowers<'a> = SmallVec<[(Trig<'a>, i32); 2]>;

/// Gives `first + ratio · second` in another form.
pub type Join = fn(&TermPair<'_>) -> Option<(Rule, Form)>;

impl<'a> TermPair<'a> {
    fn of(sum: &'a Form, first: usize, second: usize) -> Option<Self> {
        let (term, other) = (&sum.terms()[first], &sum.terms()[second]);
        let mut root_three = 0;
        let mut surplus = |of: &'a Term, over: &'a Term, side: i32| {
            let mut powers = TrigPowers::new();
            for factor in &of.factors {
                let present = over.exponent_of(&factor.base);
                match factor.base.trig() {
                    _ if factor.exponent == present => {}
                    _ if factor.exponent < 0 || present < 0 => return None,
                    _ if factor.exponent < present => {}
                    Some(call) if powers.len() < 2 => {
                        powers.push((call, factor.exponent - present))
                    }
                    None if factor.base.surd() == Some((3.into(), 2)) => root_three = side,
                    _ => return None,
                }
            }
            Some(powers)
        };
        let (own, others) = (surplus(term, other, -1)?, surplus(other, term, 1)?);
        let family = own.first().or(others.first())?.0.family;
        own.iter().chain(&others).all(|(call, _)| call.family == family).then_some(())?;
        let ratio = &other.coefficient / &term.coefficient;
        let (is_in_order, is_whole_sum) = (first < second, sum.terms().len() == 2);
        Some(Self {
            term,
            first: own,
            second: others,
            ratio,
            root_three,
            is_in_order,
            is_whole_sum,
        })
    }

    /// The ratio, if it is 1 or −1.
    pub fn sign(&self) -> Option<&Rational> {
        self.ratio.abs().is_one().then_some(&self.ratio)
    }

    /// The two calls, where each side is one to the first power.
    pub fn calls(&self) -> Option<(Trig<'a>, Trig<'a>)> {
        match (self.first.as_slice(), self.second.as_slice()) {
            (&[(a, 1)], &[(b, 1)]) => Some((a, b)),
            _ => None,
        }
    }

    /// Whether both terms have this function as a factor.
    pub fn shares(&self, call: Trig<'_>) -> bool {
        self.term.factors.iter().any(|it| it.exponent > 0 && it.base.trig() == Some(call))
    }

    fn joined(&self, join: Join) -> Option<Joined> {
        let (rule, new) =
            join(self).filter(|(rule, _)| self.root_three == 0 || *rule == Rule::PhaseShift)?;
        let mut shared = self.term.clone();
        for factor in &mut shared.factors {
            let own = self.first.iter().find(|(call, _)| factor.base.trig() == Some(*call));
            factor.exponent -= own.map_or(0, |(_, power)| *power);
        }
        let shared = Form::from(shared);
        let hides_factor = shared.has(has::TRIG) && rule != Rule::TripleAngle;
        let is_flat = matches!(rule, Rule::Pythagoras | Rule::CompleteSquare | Rule::CompleteCube)
            && !hides_factor;
        let new = if is_flat {
            shared.distributed_over(&new)
        } else if shared.has(has::DENOMINATOR) && new.has(has::TRIG) {
            // What cancels is left for a step of its own.
            Form::untidy(vec![shared.to_term().times(&new.to_term())])
        } else {
            &shared * new
        };
        Some(Joined { rule, new, shared: hides_factor.then_some(shared) })
    }
}

/// Two terms made one.
struct Joined {
    rule: Rule,
    new: Form,
    /// A common factor that a reader has to take out to see the rule fit.
    shared: Option<Form>,
}

/// A sum, and the pairs of its terms that are joined.
type JoinedSum<'a> = (&'a Form, Vec<((usize, usize), Joined)>);

/// What takes the place of one pair of the terms of a sum.
type Replacement<'a> = dyn Fn(&Form, (usize, usize), &Joined) -> Form + 'a;

/// The step that joins all these pairs, after a line that takes out their common factors.
fn change(form: &Form, sums: &[JoinedSum<'_>], context: &RuleContext<'_>) -> Option<Change> {
    let with = |replacement: &Replacement<'_>| {
        form.replace_sums(has::TRIG, &mut |part| {
            let (sum, pairs) = sums.iter().find(|(sum, _)| *sum == part)?;
            let mut terms = Vec::new();
            for (at, term) in sum.terms().iter().enumerate() {
                match pairs.iter().find(|((a, b), _)| at == *a || at == *b) {
                    Some(&((a, b), ref joined)) if at == a.min(b) => {
                        terms.extend_from_slice(replacement(sum, (a, b), joined).terms());
                    }
                    Some(_) => {}
                    None => terms.push(term.clone()),
                }
            }
            Some(Form::untidy(terms))
        })
    };
    let all = || sums.iter().flat_map(|(_, pairs)| pairs).map(|(_, joined)| joined);
    let rule = all().next()?.rule;
    all().all(|joined| joined.rule == rule).then_some(())?;
    let change = context.change(rule, with(&|_, _, joined| joined.new.clone()))?;
    let factored = all().any(|joined| joined.shared.is_some()).then(|| {
        with(&|sum, (a, b), joined| {
            let terms = [a.min(b), a.max(b)].map(|at| Form::from(sum.terms()[at].clone()));
            match &joined.shared {
                Some(shared) => shared * Form::total(terms.map(|term| term / shared)).plus_first(),
                None => Form::total(terms),
            }
        })
    });
    let mut shared = all().flat_map(|joined| &joined.shared).flat_map(Form::factors);
    let preparing =
        if shared.all(|it| it.exponent < 0) { Rule::Together } else { Rule::CommonFactor };
    Some(change.prepared_by(factored.flatten().map(|line| (preparing, line))))
}

/// A sum with the terms at two positions joined.
pub fn joined_at(sum: &Form, [first, second]: [usize; 2], join: Join) -> Option<Form> {
    let joined = TermPair::of(sum, first, second)?.joined(join)?;
    Some(sum.with_terms(&[first, second], joined.new.terms()))
}

fn positions(sum: &Form) -> impl Iterator<Item = (usize, usize)> + use<> {
    let count = sum.terms().len();
    (0..count).flat_map(move |a| (a + 1..count).flat_map(move |b| [(a, b), (b, a)]))
}

/// Offers each way in which one of `joins` fits a pair.
pub fn each(form: &Form, context: &RuleContext<'_>, joins: &[Join], changes: &mut Vec<Change>) {
    let mut count = 0;
    form.visit(&mut |part| {
        count += if part.is_sum() && part.has(has::TRIG) { part.terms().len().pow(2) } else { 0 }
    });
    if count > MAX_SEARCHED_PAIRS {
        return changes.extend(joins.iter().filter_map(|&join| everywhere(form, context, join)));
    }
    let sums: Vec<&Form> = distinct_sums(form).into_iter().filter(|it| it.has(has::TRIG)).collect();
    let mut fits = vec![0; joins.len()];
    for &sum in &sums {
        for (a, b) in positions(sum) {
            let Some(pair) = TermPair::of(sum, a, b) else { continue };
            for (count, &join) in fits.iter_mut().zip(joins) {
                let Some(joined) = pair.joined(join) else { continue };
                changes.extend(change(form, &[(sum, vec![((a, b), joined)])], context));
                *count += 1;
            }
        }
    }
    for (_, &join) in fits.iter().zip(joins).filter(|(count, _)| **count > 1) {
        changes.extend(everywhere(form, context, join));
        for (length, pairing) in PAIRINGS {
            changes.extend(in_parallel(form, &sums, length, pairing, join, context));
        }
    }
}

/// For sums of three and four terms, the ways to pair terms that are not neighbours.
const PAIRINGS: [(usize, &[(usize, usize)]); 4] =
    [(3, &[(0, 2)]), (3, &[(1, 2)]), (4, &[(0, 3), (1, 2)]), (4, &[(0, 2), (1, 3)])];

/// Joins the terms in the same places of all sums of one length, as above and below a bar.
fn in_parallel(
    form: &Form,
    sums: &[&Form],
    length: usize,
    pairing: &[(usize, usize)],
    join: Join,
    context: &RuleContext<'_>,
) -> Option<Change> {
    let sums: Vec<&Form> = sums.iter().copied().filter(|it| it.terms().len() == length).collect();
    (sums.len() * pairing.len() > 1).then_some(())?;
    let joined = sums.into_iter().map(|sum| {
        let one = |a, b| Some(((a, b), TermPair::of(sum, a, b)?.joined(join)?));
        let pairs = pairing.iter().map(|&(a, b)| one(a, b).or_else(|| one(b, a)));
        Some((sum, pairs.collect::<Option<Vec<_>>>()?))
    });
    change(form, &joined.collect::<Option<Vec<_>>>()?, context)
}

/// Joins as many pairs as it can, from the left.
pub fn everywhere(form: &Form, context: &RuleContext<'_>, join: Join) -> Option<Change> {
    form.has(has::TRIG).then_some(())?;
    let (mut used, mut sums) = (None, Vec::<JoinedSum<'_>>::new());
    form.visit(&mut |sum| {
        let is_fit = sum.is_sum() && sum.has(has::TRIG) && sums.iter().all(|(it, _)| *it != sum);
        if !is_fit || context.spend(sum.terms().len().pow(2)).is_none() {
            return;
        }
        let mut pairs: Vec<((usize, usize), Joined)> = Vec::new();
        for (a, b) in positions(sum) {
            if !pairs.iter().any(|&((c, d), _)| a == c || a == d || b == c || b == d)
                && let Some(joined) = TermPair::of(sum, a, b).and_then(|pair| pair.joined(join))
                && *used.get_or_insert(joined.rule) == joined.rule
            {
                pairs.push(((a, b), joined));
            }
        }
        sums.extend((!pairs.is_empty()).then_some((sum, pairs)));
    });
    change(form, &sums, context)
}
