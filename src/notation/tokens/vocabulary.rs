//! What each command and character means.

use super::{Binder, Bracket, FOR_ALL, Kind, names};
use crate::expr::{Approach, Relation, Symbol};
use crate::notation::{Connective, LinkKind};

pub enum Meaning {
    Token(Kind),
    /// Space of this width.
    Space(u8),
    /// Changes only the looks, and takes this many arguments.
    Ignored(usize),
    /// Changes the looks of what comes after this many arguments of its own: `\boxed`, `\textcolor`.
    Decoration(usize),
    Cancel,
    /// A command of the physics or the siunitx package, or a usual shorthand with arguments.
    Package,
    /// `\left`, `\big` and the like, with the side if they say it.
    Size(Option<Side>),
    /// Its argument is prose, unless it is a name.
    Text,
    /// Its argument is prose, on a row of its own.
    Interlude,
    /// Its argument is math, unless it is a name or word.
    Upright,
    /// `\rm`: the same for the rest of the group.
    UprightSwitch,
    Operator,
    /// Makes a new symbol of its argument: `\vec`, `\hat`.
    Accent,
    /// Writes its first argument over or under its second.
    Stack,
    /// `\underbrace`, whose script is a remark.
    Brace,
    Begin,
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

pub fn command(text: &str) -> Meaning {
    let name = &text[1..];
    match name {
        "," | "thinspace" => Meaning::Space(1),
        ";" | ":" | ">" | "medspace" | "thickspace" => Meaning::Space(2),
        " " | "\n" | "\r" | "\t" | "space" => Meaning::Space(3),
        "enspace" | "enskip" => Meaning::Space(4),
        "left" | "bigl" | "Bigl" | "biggl" | "Biggl" | "mleft" => Meaning::Size(Some(Side::Left)),
        "right" | "bigr" | "Bigr" | "biggr" | "Biggr" | "mright" => {
            Meaning::Size(Some(Side::Right))
        }
        "big" | "Big" | "bigg" | "Bigg" | "middle" => Meaning::Size(None),
        "dv" | "odv" | "derivative" | "pdv" | "partialderivative" | "qty" | "SI" | "si"
        | "unit" | "norm" | "eval" | "order" | "mqty" | "pmqty" | "bmqty" | "vmqty" | "lr"
        | "paren" | "parens" | "inv" | "Abs" => Meaning::Package,
        "" | "!" | "/" | "(" | ")" | "[" | "]" | "displaystyle" | "textstyle" | "scriptstyle"
        | "scriptscriptstyle" | "limits" | "nolimits" | "nonumber" | "notag" | "hline"
        | "toprule" | "midrule" | "bottomrule" | "strut" | "mathstrut" | "relax" | "xspace"
        | "allowbreak" | "nobreak" | "negthinspace" | "negmedspace" | "negthickspace" | "tiny"
        | "scriptsize" | "footnotesize" | "small" | "normalsize" | "large" | "Large" | "LARGE"
        | "huge" | "Huge" | "bf" | "it" | "sf" | "boldmath" | "protect" | "qed" | "qedhere"
        | "blacksquare" | "checkmark" | "mathgroup" | "symoperators" | "pause" | "smallskip"
        | "medskip" | "bigskip" | "noindent" | "MoveEqLeft" | "ds" => Meaning::Ignored(0),
        "label" | "phantom" | "hphantom" | "vphantom" | "color" | "vspace" | "noalign"
        | "cline" | "index" | "footnote" | "require" | "cellcolor" | "rowcolor" | "tag" => {
            Meaning::Ignored(1)
        }
        "rule" | "setlength" => Meaning::Ignored(2),
        "boxed" | "Aboxed" | "ensuremath" | "smash" | "underline" | "mathit" | "mathnormal"
        | "mathsf" | "mathtt" | "mathord" | "mathrel" | "mathbin" | "mathopen" | "mathclose"
        | "mathinner" | "lefteqn" | "shoveleft" | "shoveright" | "mathclap" | "mathllap"
        | "mathrlap" | "bbox" | "alert" | "num" | "numprint" | "red" | "blue" | "green"
        | "orange" | "purple" | "answer" | "uncover" | "only" | "visible" | "onslide"
        | "structure" | "tcboxmath" | "highlight" | "displaybreak" => Meaning::Decoration(0),
        "textcolor" | "mathcolor" | "colorbox" | "cancelto" | "enclose" | "class" | "cssId"
        | "href" | "raisebox" | "scalebox" => Meaning::Decoration(1),
        "cancel" | "bcancel" | "xcancel" => Meaning::Cancel,
        "fcolorbox" | "multicolumn" => Meaning::Decoration(2),
        "text" | "mbox" | "hbox" | "textrm" | "textnormal" | "textup" | "textit" | "textbf"
        | "textsf" | "texttt" | "textsl" | "emph" | "fbox" => Meaning::Text,
        "intertext" | "shortintertext" => Meaning::Interlude,
        "mathrm" | "mathup" | "symup" | "symrm" => Meaning::Upright,
        "rm" | "operator@font" | "operatorfont" => Meaning::UprightSwitch,
        "operatorname" | "mathop" => Meaning::Operator,
        "vec" | "hat" | "widehat" | "bar" | "overline" | "tilde" | "widetilde" | "dot" | "ddot"
        | "check" | "overrightarrow" | "mathbf" | "bold" | "boldsymbol" | "bm" | "pmb"
        | "mathbb" | "Bbb" | "mathds" | "mathcal" | "mathscr" | "mathfrak" | "angle" | "vb"
        | "va" | "vu" | "vv" | "nabla" | "dddot" | "measuredangle" | "sphericalangle" => {
            Meaning::Accent
        }
        "overset" | "underset" | "stackrel" => Meaning::Stack,
        "underbrace" | "overbrace" | "underbracket" | "overbracket" => Meaning::Brace,
        "begin" => Meaning::Begin,
        "end" => Meaning::End,
        _ => Meaning::Token(symbol(text, name).unwrap_or_else(|| Kind::Unknown(text.into()))),
    }
}

/// Whether a command of this name, which has no backslash, means something.
pub fn is_known(name: &str) -> bool {
    !matches!(command(&format!(r"\{name}")), Meaning::Token(Kind::Unknown(_)))
}

fn symbol(text: &str, name: &str) -> Option<Kind> {
    Some(match name {
        "frac" | "dfrac" | "tfrac" | "cfrac" | "nicefrac" | "sfrac" => Kind::Fraction,
        "over" => Kind::Over,
        "binom" | "dbinom" | "tbinom" => Kind::Binomial,
        "int" | "intop" | "smallint" => Kind::Binder(Binder::Integral),
        "lim" => Kind::Binder(Binder::Limit),
        "sum" => Kind::Binder(Binder::Sum),
        "prod" => Kind::Binder(Binder::Product),
        "partial" => Kind::Partial,
        "d" | "dd" | "diff" | "dif" | "differential" | "ud" | "rd" => letter("d"),
        // Authors define these in packages of their own, and nearly always so.
        "e" | "ee" | "eu" => letter("e"),
        "ii" | "iu" | "im" => letter("i"),
        "eps" | "veps" => letter(r"\varepsilon"),
        "Real" => operator("Re"),
        "Imag" => operator("Im"),
        "top" | "intercal" => Kind::Transpose,
        "searrow" | "downarrow" => Kind::Approaches(Approach::FromAbove),
        "nearrow" | "uparrow" => Kind::Approaches(Approach::FromBelow),
        "|" | "Vert" => Kind::DoubleBar,
        "lVert" => Kind::Open(Bracket::DoubleBar),
        "rVert" => Kind::Close(Bracket::DoubleBar),
        "amp" => Kind::Tab,
        "sqrt" => Kind::Root,
        "surd" => Kind::Radical(2),
        "pm" | "plusmn" => Kind::PlusMinus,
        "mp" => Kind::MinusPlus,
        "times" | "cross" | "cp" => Kind::Cross,
        "cdot" | "vdot" | "ast" | "*" | "cdotp" | "centerdot" | "bullet" | "sdot" => Kind::Times,
        "div" | "slash" => Kind::Slash,
        "_" => Kind::Underscore,
        "circ" => Kind::Ring,
        "degree" | "degrees" | "textdegree" | "deg" => Kind::Degree,
        "prime" => Kind::Prime,
        "dots" | "ldots" | "cdots" | "dotsc" | "dotsb" | "dotsm" => Kind::Ellipsis,
        "infty" | "infin" => Kind::Infinity,
        "colon" => Kind::Colon,
        "{" | "lbrace" => Kind::Open(Bracket::Curly),
        "}" | "rbrace" => Kind::Close(Bracket::Curly),
        "lparen" => Kind::Open(Bracket::Round),
        "rparen" => Kind::Close(Bracket::Round),
        "lbrack" => Kind::Open(Bracket::Square),
        "rbrack" => Kind::Close(Bracket::Square),
        "langle" | "lang" => Kind::Open(Bracket::Angle),
        "rangle" | "rang" => Kind::Close(Bracket::Angle),
        "lvert" => Kind::Open(Bracket::Bar),
        "rvert" => Kind::Close(Bracket::Bar),
        "vert" | "mid" => Kind::Bar,
        "quad" | "qquad" | "hfill" | "hspace" | "mspace" | "hskip" | "kern" | "mkern" | "eqno" => {
            Kind::Gap
        }
        "\\" | "cr" | "newline" => Kind::Row,
        "Rightarrow" | "implies" | "Longrightarrow" | "therefore" | "to" | "rightarrow"
        | "longrightarrow" | "rArr" | "rarr" | "xrightarrow" | "xRightarrow" | "leadsto"
        | "Leftarrow" | "impliedby" => Kind::Arrow(Connective::Implies),
        "iff" | "Leftrightarrow" | "Longleftrightarrow" | "leftrightarrow" | "lrArr" | "hArr"
        | "longleftrightarrow" => Kind::Arrow(Connective::Equivalent),
        "forall" => Kind::Text(FOR_ALL.into()),
        "exists" | "exist" => Kind::Text("there exists".into()),
        "because" => Kind::Text("because".into()),
        "land" => Kind::Text("and".into()),
        "wedge" => Kind::Unknown(super::wedge::WEDGE.into()),
        "lor" | "vee" => Kind::Text("or".into()),
        "Z" | "N" | "R" | "ZZ" | "NN" | "RR" => number_set(&name[..1]),
        "uppi" => letter(r"\pi"),
        "cis" | "Re" | "Im" | "arg" | "arc" | "det" | "tr" | "Tr" | "sinc" => operator(name),
        "imath" => letter("i"),
        "jmath" => letter("j"),
        _ if names::greek_character(text).is_some() => letter(text),
        _ => return names::capitalised_function(name).or_else(|| link(name).map(Kind::Link)),
    })
}

fn link(name: &str) -> Option<LinkKind> {
    Some(match name {
        "ne" | "neq" => LinkKind::Compare(Relation::NotEqual),
        "lt" => LinkKind::Compare(Relation::Less),
        "gt" => LinkKind::Compare(Relation::Greater),
        "le" | "leq" | "leqslant" | "leqq" => LinkKind::Compare(Relation::LessOrEqual),
        "ge" | "geq" | "geqslant" | "geqq" => LinkKind::Compare(Relation::GreaterOrEqual),
        "equiv" => LinkKind::Identical,
        "xlongequal" => LinkKind::EQUAL,
        "approx" | "simeq" | "doteq" | "cong" | "approxeq" | "thickapprox" | "fallingdotseq" => {
            LinkKind::Approximate
        }
        "coloneqq" | "coloneq" | "eqqcolon" | "triangleq" | "defeq" | "eqdef" => LinkKind::Defines,
        "in" | "isin" => LinkKind::In,
        "sim" | "propto" | "notin" | "ll" | "gg" | "subset" | "subseteq" | "perp" | "parallel"
        | "mapsto" | "nequiv" | "lesssim" | "gtrsim" | "gets" | "leftarrow" => LinkKind::Other,
        _ => return None,
    })
}

/// The meaning of one character that is not a Latin letter, a digit or part of a word.
pub fn character(character: char) -> Option<Kind> {
    Some(match character {
        '+' | '＋' => Kind::Plus,
        '-' | '−' | '–' | '—' | '－' | '‐' | '‑' => Kind::Minus,
        '*' | '·' | '⋅' | '∙' | '•' | '∗' => Kind::Times,
        '/' | '÷' | '∕' | '⁄' => Kind::Slash,
        '×' => Kind::Cross,
        '!' => Kind::Factorial,
        '^' => Kind::Caret,
        '_' => Kind::Underscore,
        '(' | '（' => Kind::Open(Bracket::Round),
        ')' | '）' => Kind::Close(Bracket::Round),
        '[' => Kind::Open(Bracket::Square),
        ']' => Kind::Close(Bracket::Square),
        '{' => Kind::Open(Bracket::Group),
        '}' => Kind::Close(Bracket::Group),
        '|' | '∣' => Kind::Bar,
        '.' => Kind::Point,
        ',' => Kind::Comma,
        ';' | '；' | '，' | '、' | '。' | '．' => Kind::Semicolon,
        ':' | '：' => Kind::Colon,
        '&' => Kind::Tab,
        '\'' | '′' | '’' => Kind::Prime,
        '°' | 'º' | '˚' => Kind::Degree,
        '√' => Kind::Radical(2),
        '∛' => Kind::Radical(3),
        '=' | '＝' => Kind::Link(LinkKind::EQUAL),
        _ => {
            let text = command_for(character)?;
            return symbol(text, &text[1..]);
        }
    })
}

fn command_for(character: char) -> Option<&'static str> {
    Some(match character {
        '<' | '＜' => r"\lt",
        '>' | '＞' => r"\gt",
        '≤' | '⩽' => r"\le",
        '≥' | '⩾' => r"\ge",
        '≠' => r"\ne",
        '≡' => r"\equiv",
        '≈' | '≃' | '≅' => r"\approx",
        '≔' => r"\coloneqq",
        '∈' => r"\in",
        '⟨' => r"\langle",
        '⟩' => r"\rangle",
        '±' => r"\pm",
        '∓' => r"\mp",
        '∘' => r"\circ",
        '…' | '⋯' => r"\dots",
        '∫' => r"\int",
        '∑' => r"\sum",
        '∏' => r"\prod",
        '∂' => r"\partial",
        '‖' => r"\Vert",
        '∞' => r"\infty",
        '⇒' | '⟹' | '→' | '∴' => r"\implies",
        '⇔' | '⟺' | '↔' => r"\iff",
        '∀' => r"\forall",
        '∵' => r"\because",
        'ℤ' => r"\Z",
        'ℕ' => r"\N",
        'ℝ' => r"\R",
        'µ' => r"\mu",
        _ => return names::greek_command(character),
    })
}

/// The ordinary letter for one from Unicode's mathematical italics.
pub fn upright(character: char) -> Option<char> {
    let (first, plain) = match character {
        'ℎ' => return Some('h'),
        '𝐴'..='𝑍' => ('𝐴', 'A'),
        '𝑎'..='𝑧' => ('𝑎', 'a'),
        '𝛼'..='𝜔' => ('𝛼', 'α'),
        '𝜙' => return Some('ϕ'),
        _ => return None,
    };
    char::from_u32(character as u32 - first as u32 + plain as u32)
}

pub fn letter(name: &str) -> Kind {
    Kind::Letter(Symbol::new(name))
}

/// A function whose name is not one of those known.
pub fn operator(name: &str) -> Kind {
    if name == "lim" {
        return Kind::Binder(Binder::Limit);
    }
    Kind::Name(Symbol::new(&format!(r"\operatorname{{{name}}}")))
}

fn number_set(letter: &str) -> Kind {
    Kind::Name(Symbol::new(&format!(r"\mathbb{{{letter}}}")))
}
