//! Names that a definition explains without stating them: the partial derivative `f_x`, the
//! gradient `\nabla f`, and the member `T_2` of a family `T_n`.

use super::definitions::Definition;
use super::scalars::matrix;
use super::walk::{deep_parts, first_derivative, map_operands, names, underived};
use crate::expr::{Expr, Node, Operator, Symbol};

/// The letters that number the members of a family.
const INDICES: [&str; 3] = ["n", "k", "m"];
const COORDINATES: [&str; 3] = ["x", "y", "z"];

/// A name in its pieces: `f''_{xy}(1, 2)`.
struct Subscripted<'a> {
    stem: Symbol,
    primes: usize,
    subscript: String,
    arguments: &'a [Expr],
}

/// The keys of the definitions that [`Definition::explaining`] could draw on for `part`.
pub fn sources(part: &Expr) -> Vec<Expr> {
    let stems = match (gradient_of(part), Subscripted::of(part)) {
        (Some(function), _) => vec![function],
        (_, Some(name)) if name.index().is_some() => {
            INDICES.map(|index| Symbol::new(&format!("{}_{index}", name.stem.as_str()))).into()
        }
        (_, name) => Vec::from_iter(name.map(|name| name.stem)),
    };
    stems.iter().map(Expr::variable).collect()
}

/// Whether `expr` holds a derivative of what `solution` defines, in any notation.
pub fn differentiates(expr: &Expr, solution: &Definition) -> bool {
    let Some(own) = solution.named() else { return false };
    deep_parts(&with_partials(expr, solution)).iter().any(|part| match part.as_operation() {
        Some(it) => {
            matches!(it.operator, Operator::Derivative(_)) && names(&it.body).contains(own.name)
        }
        None => part
            .as_named()
            .map(|(name, _)| underived(name))
            .is_some_and(|(stem, order)| order > 0 && stem == *own.name),
    })
}

/// `expr` with each `u_{xx}` written as a derivative of u, where `solution` defines u.
pub fn with_partials(expr: &Expr, solution: &Definition) -> Expr {
    let partial = Subscripted::of(expr).and_then(|name| {
        let own = solution.named().filter(|own| *own.name == name.stem)?;
        let function = Expr::named(own.name, own.parameters.iter().map(Expr::variable).collect());
        name.partial(function, &own.parameters).filter(|_| name.arguments.is_empty())
    });
    partial.unwrap_or_else(|| map_operands(expr, |operand| with_partials(operand, solution)))
}

impl Definition {
    /// What this says of `part`, if that is a partial derivative, a gradient or a member.
    pub fn explaining(&self, part: &Expr) -> Option<Self> {
        let own = self.named()?;
        let variables = match own.parameters.is_empty() {
            true => Vec::from_iter(own.value.variables()),
            false => own.parameters.clone(),
        };
        let (value, arguments) = match Subscripted::of(part) {
            Some(name) if name.index().is_some() => (self.member(&name)?, name.arguments),
            Some(name) => (name.partial(own.value.clone(), &variables)?, name.arguments),
            None => (gradient(own.value, &own.parameters)?, part.as_named()?.1),
        };
        let values = Vec::from_iter(own.parameters.iter().cloned().zip(arguments.to_vec()));
        let fits = arguments.is_empty() || arguments.len() == own.parameters.len();
        Self::new(part, &value.substitute(&values)).filter(|_| fits)
    }

    fn member(&self, name: &Subscripted) -> Option<Expr> {
        let (own, index) = (self.named()?, name.index()?);
        let letter = Symbol::new(own.name.as_str().rsplit('_').next()?);
        // A subscript is part of a name, so nothing can be put into the `a_{n-1}` of a recurrence.
        let is_recurrent = names(own.value).iter().any(|other| {
            other.as_str().split_once('_').is_some_and(|(_, it)| it.contains(letter.as_str()))
        });
        (own.value.mentions(&letter) && !is_recurrent && name.primes == 0)
            .then(|| own.value.substitute(&[(letter, index)]))
    }
}

fn gradient_of(part: &Expr) -> Option<Symbol> {
    let (name, _) = part.as_named()?;
    Some(Symbol::new(name.as_str().strip_prefix(r"\nabla{")?.strip_suffix('}')?))
}

/// In other coordinates a gradient has scale factors.
fn gradient(value: &Expr, parameters: &[Symbol]) -> Option<Expr> {
    let is_cartesian = COORDINATES
        .get(..parameters.len())?
        .iter()
        .copied()
        .eq(parameters.iter().map(Symbol::as_str));
    let slopes = Vec::from_iter(parameters.iter().map(|it| first_derivative(value.clone(), it)));
    (is_cartesian && slopes.len() > 1).then(|| matrix(&slopes, 1))
}

impl<'a> Subscripted<'a> {
    fn of(part: &'a Expr) -> Option<Self> {
        let (name, arguments) = match part.node() {
            Node::Variable(name) => (name, &[][..]),
            _ => part.as_named()?,
        };
        let primes = name.as_str().contains('_').then(|| name.as_str().matches('\'').count())?;
        let bare = name.as_str().replace('\'', "");
        let (stem, subscript) = bare.split_once('_')?;
        let subscript = subscript.trim_matches(['{', '}']).to_owned();
        Some(Self { stem: Symbol::new(stem), primes, subscript, arguments })
    }

    /// The value of a subscript such as `2` or `n+1`.
    fn index(&self) -> Option<Expr> {
        let letter = INDICES.iter().find(|it| self.subscript.starts_with(**it));
        let number = Expr::integer(self.subscript[letter.map_or(0, |it| it.len())..].parse().ok()?);
        match letter {
            Some(letter) => self
                .subscript
                .contains(['+', '-'])
                .then(|| Expr::variable(&Symbol::new(letter)) + number),
            None => Some(number),
        }
    }

    /// The derivative of `function` in each letter of the subscript, if all are among `variables`.
    fn partial(&self, function: Expr, variables: &[Symbol]) -> Option<Expr> {
        let (mut rest, mut derivative, mut order) = (self.subscript.as_str(), function, 0);
        while !rest.is_empty() {
            let variable = variables.iter().find(|it| rest.starts_with(it.as_str()))?;
            rest = rest[variable.as_str().len()..].trim_start();
            (derivative, order) = (first_derivative(derivative, variable), order + 1);
        }
        (order > 0 && [0, order].contains(&self.primes)).then_some(derivative)
    }
}
