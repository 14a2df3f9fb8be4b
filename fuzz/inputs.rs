//! Damaged copies of the test data, with the tokens of each target strewn in.

use trigls::Language;

const DOCUMENTS: [&str; 10] = [
    include_str!("../src/analysis/tests/formats.txt"),
    include_str!("../src/document/tests/regions.txt"),
    include_str!("../src/document/tests/structure.txt"),
    include_str!("../src/analysis/tests/markdown.txt"),
    include_str!("../src/analysis/tests/latex.txt"),
    include_str!("../src/analysis/tests/claims.txt"),
    include_str!("../src/analysis/tests/comments.txt"),
    include_str!("../src/analysis/tests/readings.txt"),
    include_str!("../src/analysis/tests/context.txt"),
    include_str!("../src/analysis/tests/repairs.txt"),
];
/// A verdict, a colon and a statement on each line.
const STATEMENTS: [&str; 4] = [
    include_str!("../src/goal/statements.txt"),
    include_str!("../src/calculus/tests/integrals.txt"),
    include_str!("../src/calculus/tests/limits.txt"),
    include_str!("../src/calculus/tests/sums.txt"),
];
const CONFIGURATION_PAGE: &str = include_str!("../docs/configuration.md");
const SESSION: &str = include_str!("session.jsonl");
const FORMULAS: [&str; 2] = [
    include_str!("../src/elaborate/tests/expressions.txt"),
    include_str!("../src/elaborate/tests/blocks.txt"),
];

// Tokens are parted by spaces. `⏎` stands for a line break and `␣` for a space.
const MARKDOWN: &str = r"
    $ $$ $` `$ ` ``` ```math⏎ ~~~ ::: {math} ⏎ ⏎⏎ ⏎>␣ ⏎-␣ ⏎1.␣ ⏎#␣ ⏎␣␣␣␣ ⏎---⏎ | \| <!-- --> {/*
    */} <pre> </pre> ]( ) \( \) \[ \] \\( \ \text{ } trigls:␣ assume␣ é 𝜃 。 ? . !!!␣
    %% [^a]:␣ [a]:␣ ⏎:␣␣ ⏎A)␣ [!example] ⏎:label:␣a \def\a{1} \a";
const LATEX: &str = r"
    $ $$ % ⏎ ⏎⏎ { } [ ] \ \\ \( \) \[ \] \begin{align} \end{align} \begin{ \end{ \item
    \begin{itemize} \end{itemize} \begin{verbatim} \verb \verb| \iffalse \fi \section{ \input{
    \text{ \ensuremath{ \label{ \documentclass[ \url{ trigls:␣ ignore off degrees é 𝜃 。 ? .
    \iftrue \else \ifx \newif \endinput \begingroup \endgroup \def\t{1} \gdef \t \newenvironment";
const NOTEBOOK: &str = r#"
    ", ","" \n \n\n \r \" \\ \u00e9 \ud83d \udcd0 \u0024 \u005c $ $$ ``` é 𝜃 ␣ ⏎ [ ] { } , null 1
    "source": "markdown" \\def\\a{1} \\a <!--␣trigls:␣ignore␣-->"#;
const PRETEXT: &str = r#"
    <m> </m> <me> </me> <md> </md> <mrow> </mrow> <mrow/> <m/> <intertext> </intertext> <p> </p>
    <li> </li> <cell> </cell> <section> </section> <title> <macros> </macros> <c> <a/> <é> < > &
    &amp; &lt; &#x3B8; &#10; &#0; &a; <![CDATA[ ]]> <!-- --> <? ?> <!DOCTYPE␣ " trigls:␣ignore
    \def\a{1} \a \amp é 𝜃 ⏎ ␣"#;
const RST: &str = r"
    :math: ` `` $ $$ \ ⏎ ⏎⏎ ␣ ␣␣␣ ⏎..␣ math:: note:: code:: default-role::␣math :label:␣ :: ⏎-␣
    ⏎1.␣ ⏎====⏎ ⏎==␣==⏎ ⏎+--+⏎ | >>>␣ [1] trigls:␣ignore \def\a{1} \a é 𝜃";
const BASELINE: &str = r#"{ } [ ] , : " \ 1 2 -1 1e999 null "version" "files" "a.md" \ud800 é ␣"#;
const BASELINE_SEED: &str =
    r#"{"version": 1, "files": {"a.md": [{"code": "wrong-value", "formula": "\\cos 0 = 0"}]}}"#;
const SETTINGS: &str = r#"
    [ ] { } = , . " ' \ \u0000 # ⏎ ␣ 0 -1 1e999 true * ! / .. #1 #9 \frac \in < é version exclude
    macros macro-files assume severity "off" scope "all" simplify transforms "a.md" """#;
const PROTOCOL: &str = r#"
    { } [ ] , : " \ \n \r \ud800 \u0000 é 𝜃 0 9 -1 4294967295 1e999 null true "id":1, % $ / ⏎
    "range":null, Content-Length:␣ \\sin"#;
const MACROS: &str = r"
    \newcommand \renewcommand* \def \let \DeclareMathOperator \NewDocumentCommand
    \edef \global \DeclarePairedDelimiterX {O{x}m} \DeclarePairedDelimiter \a \b {\a} {\b} {\a\a} [1] [2] [9] [x] #1 #2 ## # { } [ ] = * \sin é
    $ %";
const MATH: &str = r"
    \sin \cos \tan \arcsin \arctan \sinh \ln \log \sqrt \frac \pm \mp \pi e i x y k 0 1 2 30
    99999999999 0.5 , . ^ _ ^{-1} ^\circ ' ! + - / \cdot ( ) { } [ ] | \left \right = \approx
    \equiv < \in \mathbb{Z} & \\ \quad \text{ \over \begin{cases} \end{cases} ² √ θ é ␣
    \int \int_0^1 \,dx \frac{d}{dx} \partial \lim_{x\to0} \to \infty \sum_{k=1}^n \prod \dots O( n
    \Big|_0^\pi \binom \begin{pmatrix} \end{pmatrix} \det \vec \times \overline \Re \le \iff +C";

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Markdown,
    Latex,
    Notebook,
    Pretext,
    Rst,
    Macros,
    Formulas,
    /// `check --fix` on Markdown, through the program.
    Fixes,
    /// `check --baseline`, through the program.
    Baseline,
    /// `trigls.toml`, through the program.
    Settings,
    /// A session with the language server, with one message a line.
    Protocol,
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
            "notebook" => Some(Self::Notebook),
            "pretext" => Some(Self::Pretext),
            "rst" => Some(Self::Rst),
            "fixes" => Some(Self::Fixes),
            "baseline" => Some(Self::Baseline),
            "settings" => Some(Self::Settings),
            "protocol" => Some(Self::Protocol),
            "macros" => Some(Self::Macros),
            "formulas" => Some(Self::Formulas),
            _ => None,
        }
    }

    pub fn language(self) -> Language {
        match self {
            Self::Markdown | Self::Fixes | Self::Baseline | Self::Settings | Self::Protocol => {
                Language::Markdown
            }
            Self::Latex | Self::Macros | Self::Formulas => Language::Latex,
            Self::Notebook => Language::Notebook,
            Self::Pretext => Language::Pretext,
            Self::Rst => Language::RestructuredText,
        }
    }
}

impl Generator {
    pub fn new(target: Target, seed: u64) -> Self {
        let entries = DOCUMENTS.iter().flat_map(|data| data.split("\n=== "));
        let named = entries.filter_map(|entry| entry.split("\n-->").next()?.split_once('\n'));
        let documents = named.clone().map(|(_, text)| text);
        let of_kind =
            |kind| named.clone().filter(|it| it.0.ends_with(kind)).map(|it| it.1).collect();
        let lines = FORMULAS.iter().flat_map(|data| data.lines());
        let formulas = lines.filter_map(|line| Some(line.split_once(" ⟹")?.0));
        let lines = STATEMENTS.iter().flat_map(|data| data.lines());
        let statements = lines.filter_map(|line| line.split_once(": ")?.1.split(" if ").next());
        let settings =
            CONFIGURATION_PAGE.split("```toml").skip(1).flat_map(|it| it.split("```").next());
        let claims = documents.clone().flat_map(|text| text.split('$').skip(1).step_by(2));
        let defines =
            |text: &&str| ["command", r"\def", r"\let"].iter().any(|it| text.contains(it));
        let (seeds, tokens) = match target {
            Target::Markdown | Target::Fixes => (documents.collect(), MARKDOWN),
            Target::Notebook => (of_kind(".ipynb"), NOTEBOOK),
            Target::Pretext => (of_kind(".ptx"), PRETEXT),
            Target::Rst => (of_kind(".rst"), RST),
            Target::Baseline => (vec![BASELINE_SEED], BASELINE),
            Target::Settings => (settings.collect(), SETTINGS),
            Target::Protocol => (vec![SESSION], PROTOCOL),
            Target::Latex => (documents.collect(), LATEX),
            Target::Macros => (formulas.chain(documents).filter(defines).collect(), MACROS),
            Target::Formulas => (formulas.chain(claims).chain(statements).collect(), MATH),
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
            Target::Macros => format!(r"\def\b#1{{#1}} \[ {text} \] $\sin\a{{x}}{{y}} = \b\a$"),
            Target::Formulas if text.contains('=') => format!(r"\[ {text} \]"),
            Target::Formulas => format!(r"\[ {text} = \cos x \]"),
            _ => text,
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
