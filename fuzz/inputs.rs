//! Damaged copies of the test data, with the tokens of each target strewn in.

use trigls::Language;

const DOCUMENTS: [&str; 5] = [
    include_str!("../src/analysis/tests/markdown.txt"),
    include_str!("../src/analysis/tests/latex.txt"),
    include_str!("../src/analysis/tests/claims.txt"),
    include_str!("../src/analysis/tests/comments.txt"),
    include_str!("../src/analysis/tests/readings.txt"),
];
const FORMULAS: [&str; 2] = [
    include_str!("../src/notation/tests/expressions.txt"),
    include_str!("../src/notation/tests/blocks.txt"),
];

// Tokens are parted by spaces. `⏎` stands for a line break and `␣` for a space.
const MARKDOWN: &str = r"
    $ $$ $` `$ ` ``` ```math⏎ ~~~ ::: {math} ⏎ ⏎⏎ ⏎>␣ ⏎-␣ ⏎1.␣ ⏎#␣ ⏎␣␣␣␣ ⏎---⏎ | \| <!-- --> {/*
    */} <pre> </pre> ]( ) \( \) \[ \] \\( \ \text{ } trigls:␣ assume␣ é 𝜃 。 ? . !!!␣";
const LATEX: &str = r"
    $ $$ % ⏎ ⏎⏎ { } [ ] \ \\ \( \) \[ \] \begin{align} \end{align} \begin{ \end{ \item
    \begin{itemize} \end{itemize} \begin{verbatim} \verb \verb| \iffalse \fi \section{ \input{
    \text{ \ensuremath{ \label{ \documentclass[ \url{ trigls:␣ ignore off degrees é 𝜃 。 ? .";
const MACROS: &str = r"
    \newcommand \renewcommand* \def \let \DeclareMathOperator \NewDocumentCommand
    \DeclarePairedDelimiter \a \b {\a} {\b} {\a\a} [1] [2] [9] [x] #1 #2 ## # { } [ ] = * \sin é
    $ %";
const MATH: &str = r"
    \sin \cos \tan \arcsin \arctan \sinh \ln \log \sqrt \frac \pm \mp \pi e i x y k 0 1 2 30
    99999999999 0.5 , . ^ _ ^{-1} ^\circ ' ! + - / \cdot ( ) { } [ ] | \left \right = \approx
    \equiv < \in \mathbb{Z} & \\ \quad \text{ \over \begin{cases} \end{cases} ² √ θ é ␣";

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Markdown,
    Latex,
    Macros,
    Formulas,
}

pub struct Generator {
    target: Target,
    seeds: Vec<&'static str>,
    tokens: Vec<String>,
    state: u64,
}

impl Target {
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "markdown" => Some(Self::Markdown),
            "latex" => Some(Self::Latex),
            "macros" => Some(Self::Macros),
            "formulas" => Some(Self::Formulas),
            _ => None,
        }
    }

    pub fn language(self) -> Language {
        if self == Self::Markdown { Language::Markdown } else { Language::Latex }
    }
}

impl Generator {
    pub fn new(target: Target, seed: u64) -> Self {
        let entries = DOCUMENTS.iter().flat_map(|data| data.split("\n=== "));
        let documents = entries.filter_map(|entry| entry.split_once('\n')?.1.split("\n-->").next());
        let lines = FORMULAS.iter().flat_map(|data| data.lines());
        let formulas = lines.filter_map(|line| Some(line.split_once(" ⟹")?.0));
        let claims = documents.clone().flat_map(|text| text.split('$').skip(1).step_by(2));
        let defines =
            |text: &&str| ["command", r"\def", r"\let"].iter().any(|it| text.contains(it));
        let (seeds, tokens) = match target {
            Target::Markdown => (documents.collect(), MARKDOWN),
            Target::Latex => (documents.collect(), LATEX),
            Target::Macros => (formulas.chain(documents).filter(defines).collect(), MACROS),
            Target::Formulas => (formulas.chain(claims).collect(), MATH),
        };
        let tokens = tokens.split_whitespace().map(|it| it.replace('⏎', "\n").replace('␣', " "));
        Self { target, seeds, tokens: tokens.collect(), state: seed }
    }

    pub fn next(&mut self) -> String {
        let mut letters = self.seed();
        for _ in 0..=self.below(6) {
            self.mutate(&mut letters);
        }
        let text = String::from_iter(letters);
        match self.target {
            Target::Markdown | Target::Latex => text,
            Target::Macros => format!(r"\def\b#1{{#1}} \[ {text} \] $\sin\a{{x}}{{y}} = \b\a$"),
            Target::Formulas if text.contains('=') => format!(r"\[ {text} \]"),
            Target::Formulas => format!(r"\[ {text} = \cos x \]"),
        }
    }

    fn mutate(&mut self, letters: &mut Vec<char>) {
        let start = self.below(letters.len() + 1);
        let piece = start..letters.len().min(start + 1 + self.below(8));
        let token = self.below(self.tokens.len());
        let (removed, inserted) = match self.below(20) {
            0..=9 => (start..start, self.tokens[token].chars().collect()),
            10..=12 => (piece, self.tokens[token].chars().collect()),
            13..=15 => (piece, Vec::new()),
            16 | 17 => (start..start, self.seed()),
            18 => (start..start, letters[piece].repeat(2 << self.below(7))),
            _ => (start..letters.len(), Vec::new()),
        };
        letters.splice(removed, inserted);
    }

    fn seed(&mut self) -> Vec<char> {
        let index = self.below(self.seeds.len());
        self.seeds[index].chars().collect()
    }

    /// Knuth's linear congruential generator, of which the high bits are random enough.
    fn below(&mut self, limit: usize) -> usize {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.state >> 33) as usize % limit
    }
}
