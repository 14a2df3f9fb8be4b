//! Matrices, vector products, conjugates and differentials, in LaTeX and in Unicode.

use super::is_base;
use crate::expr::Expr;
use crate::notation::Special;

/// `whole` writes an expression, and `bracketed` writes one in brackets.
/// `None` for those that are written as any other function is.
pub(super) fn latex(
    expr: &Expr,
    whole: impl Fn(&Expr) -> String,
    bracketed: impl Fn(&Expr) -> String,
) -> Option<String> {
    let (special, arguments) = Special::of(expr)?;
    let operand = |part: &Expr| if is_base(part) { whole(part) } else { bracketed(part) };
    let all = |divider| arguments.iter().map(&whole).collect::<Vec<_>>().join(divider);
    let operands = |divider| arguments.iter().map(operand).collect::<Vec<_>>().join(divider);
    Some(match (special, arguments) {
        (Special::Matrix, _) => format!(r"\begin{{pmatrix}} {} \end{{pmatrix}}", all(r" \\ ")),
        (Special::Row, _) => all(" & "),
        (Special::OrderedProduct, _) => operands(" "),
        (Special::OrderedPower, [base, power]) => format!("{}^{{{}}}", operand(base), whole(power)),
        (Special::Dot, _) => operands(r" \cdot "),
        (Special::Cross, _) => operands(r" \times "),
        (Special::Norm, _) => format!(r"\lVert {}\rVert", all("")),
        (Special::Transpose, _) => operands("") + r"^{\top}",
        (Special::Conjugate, _) => format!(r"\overline{{{}}}", all("")),
        (Special::Differential, _) => format!(r"\,d{}", operands("")),
        _ => return None,
    })
}

pub(super) fn unicode(expr: &Expr, whole: impl Fn(&Expr) -> String) -> Option<String> {
    let (special, arguments) = Special::of(expr)?;
    let operand =
        |part: &Expr| if is_base(part) { whole(part) } else { format!("({})", whole(part)) };
    let all = |divider| arguments.iter().map(&whole).collect::<Vec<_>>().join(divider);
    let operands = |divider| arguments.iter().map(operand).collect::<Vec<_>>().join(divider);
    let is_column = || arguments.iter().all(|row| row.children().count() == 1);
    Some(match (special, arguments) {
        (Special::Matrix, _) if is_column() => format!("⟨{}⟩", all(", ")),
        (Special::Matrix, _) => format!("[{}]", all("; ")),
        (Special::Row, _) => all(", "),
        (Special::OrderedProduct, _) => operands(""),
        (Special::OrderedPower, [base, power]) => whole(&base.clone().pow(power.clone())),
        (Special::Dot, _) => operands(" · "),
        (Special::Cross, _) => operands(" × "),
        (Special::Norm, _) => format!("‖{}‖", all("")),
        (Special::Transpose, _) => operands("") + "ᵀ",
        (Special::Conjugate, _) => format!("conj({})", all("")),
        (Special::Differential, _) => format!("d{}", operands("")),
        (Special::Dots, _) => "…".to_owned(),
        _ => return None,
    })
}
