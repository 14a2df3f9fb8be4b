//! How long a formula is: its symbols and operations, however its fractions are laid out.

use super::{Expr, Node};

impl Expr {
    /// `\frac{1}{2}\sin x` and `\frac{\sin x}{2}` have the same size, as have `a - b` and `-b + a`.
    pub fn size(&self) -> usize {
        let mut tally = Tally { size: 0, has_positive_term: false };
        tally.add_terms(self, false);
        // Each factor paid for the operation before it, and the first has none unless it is a minus.
        tally.size - usize::from(tally.has_positive_term)
    }
}

struct Tally {
    size: usize,
    has_positive_term: bool,
}

struct TermTally {
    negative: bool,
    has_numerator: bool,
}

impl Tally {
    fn add_terms(&mut self, expr: &Expr, negative: bool) {
        match expr.node() {
            Node::Sum(terms) => terms.iter().for_each(|term| self.add_terms(term, negative)),
            Node::Negation(operand) => self.add_terms(operand, !negative),
            _ => {
                let mut term = TermTally { negative, has_numerator: false };
                self.add_factors(expr, true, &mut term);
                self.has_positive_term |= !term.negative;
                if !term.has_numerator {
                    self.size += 2;
                }
            }
        }
    }

    fn add_factors(&mut self, expr: &Expr, above: bool, term: &mut TermTally) {
        match expr.node() {
            Node::Negation(operand) => {
                term.negative = !term.negative;
                self.add_factors(operand, above, term);
            }
            Node::Product(factors) => {
                factors.iter().for_each(|factor| self.add_factors(factor, above, term));
            }
            Node::Quotient(numerator, denominator) => {
                self.add_factors(numerator, above, term);
                self.add_factors(denominator, !above, term);
            }
            _ if expr.is_number(1) => {}
            _ => {
                term.has_numerator |= above;
                self.size += 1 + factor_size(expr);
            }
        }
    }
}

fn factor_size(factor: &Expr) -> usize {
    match factor.node() {
        Node::Sum(_) => factor.size(),
        Node::Number(value) | Node::Decimal { value, .. } => {
            let digits = match value.numerator().to_i64() {
                Some(whole) => whole.checked_ilog10().unwrap_or(0) as usize + 1,
                None => value.numerator().to_string().len(),
            };
            1 + digits / 4
        }
        _ => 1 + factor.children().map(Expr::size).sum::<usize>(),
    }
}
