//! `zubr parse`

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, bail};
use zubr::internals::grammar::{ConflictMode, Define, Grammar};
use zubr_runtime::__private::RawTree;
use zubr_runtime::Trace;

use super::options::BudgetOption;
use crate::failure::{AlreadyShown, WrongCall};
use crate::interpreter::{self, Error, Interpreter, Lexed, Side, TreeWriter, write_rule_numbers};
use crate::project::GrammarFile;
use crate::terminal;
use crate::workbench::Budget;
use crate::workbench::lookahead::LARGEST_K;
use crate::workbench::methods::{self, Parser};

/// Parse a file without compiling the grammar; no action runs
#[derive(clap::Args)]
#[command(after_help = "Examples:
  zubr parse json.y data.json
  echo \"NUM '+' NUM\" | zubr parse calc.y - --tokens --trace
  zubr parse sum.y sums.txt --each-line --format count")]
pub struct Parse {
    #[command(flatten)]
    grammar: GrammarFile,

    /// The input, or - for standard input
    #[arg(value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    input: PathBuf,

    /// Parse the input as this nonterminal
    #[arg(long, value_name = "NAME")]
    start: Option<String>,

    /// The input is terminals with white space between them, spelled as in the grammar
    #[arg(long)]
    tokens: bool,

    /// Each line is an input of its own, and gives one line of output
    #[arg(long)]
    each_line: bool,

    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// Show the stack, the remaining input and the action at each step
    #[arg(long)]
    trace: bool,

    /// Go on after errors, and show the tree that recovery gives
    #[arg(long)]
    recover: bool,

    /// The kind of parser
    #[arg(long, value_enum, default_value_t)]
    method: Method,

    /// Parse by canonical LR(k), which ignores precedence declarations
    #[arg(short, value_parser = clap::value_parser!(u8).range(..=LARGEST_K))]
    k: Option<u8>,

    #[command(flatten)]
    budget: BudgetOption,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Method {
    /// The parser that zubr generates, or with -k canonical LR(k)
    #[default]
    Lr,
    /// Predictive parsing by the LL(1) table
    Ll1,
    /// Shift-reduce parsing by simple precedence
    Precedence,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Format {
    /// An indented tree; with --each-line, the same as sexp
    #[default]
    Tree,
    /// The tree in parentheses, on one line
    Sexp,
    /// The tree with spans
    Json,
    /// The tree or the forest, for Graphviz
    Dot,
    /// The number of trees that precedence declarations leave
    Count,
    /// Each of those trees as a sexp, on a line of its own
    All,
    /// The nonterminals that have several readings, with their spans
    Ambiguities,
    /// The leftmost derivation
    Leftmost,
    /// The rightmost derivation
    Rightmost,
    /// The numbers of the rules, in the order of their reductions
    Rules,
    /// The numbers of the rules, in the order of the leftmost derivation
    LeftmostRules,
}

impl Format {
    fn needs_forest(self) -> bool {
        matches!(self, Self::Dot | Self::Count | Self::All | Self::Ambiguities)
    }
}

impl Parse {
    pub fn run(&self, defines: &[Define], output: &mut dyn Write) -> Result<()> {
        self.check_call()?;
        let mut project = self.grammar.load_from(self.start.as_deref(), defines)?;
        if matches!(self.format, Format::Count | Format::All | Format::Ambiguities) {
            project.grammar.settings.conflict_mode = ConflictMode::Fallback;
        }
        let parser = self.textbook_parser(&project.grammar)?;
        let input = project.read_input(&self.input, self.tokens)?;
        let mut interpreter = project.into_interpreter(self.tokens)?;
        if self.trace {
            interpreter.fork_always();
        }

        let mut is_valid = true;
        if self.each_line {
            for line in input.lines() {
                let lexed = interpreter.lex(&line);
                if let Some(error) =
                    self.parse(&interpreter, parser.as_ref(), &lexed, output)?.first()
                {
                    writeln!(
                        output,
                        "error at token {}: {}",
                        lexed.token_number(error.span().start),
                        error.message()
                    )?;
                    is_valid = false;
                }
            }
        } else {
            let errors =
                self.parse(&interpreter, parser.as_ref(), &interpreter.lex(&input), output)?;
            output.flush()?;
            errors.iter().for_each(|error| terminal::show_parse_error(&input, error));
            is_valid = errors.is_empty();
        }
        if is_valid { Ok(()) } else { Err(AlreadyShown.into()) }
    }

    fn check_call(&self) -> Result<()> {
        if self.each_line && self.format == Format::All {
            bail!(WrongCall("--format all takes many lines, so it cannot go with --each-line"));
        }
        if self.k.is_some() && self.method != Method::Lr {
            bail!(WrongCall("-k goes only with --method lr"));
        }
        if self.recover && (self.k.is_some() || self.method != Method::Lr) {
            bail!(WrongCall("--recover cannot go with -k or another method"));
        }
        if self.recover && self.format.needs_forest() {
            bail!(WrongCall("--recover gives one tree, and this format needs the forest"));
        }
        self.grammar.check_inputs(&[&self.input])
    }

    /// `None` for the runtime's own parser.
    fn textbook_parser(&self, grammar: &Grammar) -> Result<Option<Parser>> {
        let budget = &mut Budget(self.budget.steps);
        Ok(Some(match (self.method, self.k) {
            (Method::Lr, None) => return Ok(None),
            (Method::Lr, Some(k)) => Parser::canonical(grammar, k.into(), budget)?,
            (Method::Ll1, _) => Parser::Predictive(methods::predictive_table(grammar, budget)?),
            (Method::Precedence, _) => Parser::simple_precedence(grammar)?,
        }))
    }

    /// Writes the result for one input, and returns its errors.
    fn parse(
        &self,
        interpreter: &Interpreter,
        parser: Option<&Parser>,
        lexed: &Lexed<'_>,
        output: &mut dyn Write,
    ) -> Result<Vec<Error>> {
        let wants_tree = !self.format.needs_forest();
        if !wants_tree && !self.trace && parser.is_none() {
            return self.write_forest(interpreter, lexed, output);
        }
        let mut trace = (self.trace && parser.is_none()).then(Trace::new);
        let (tree, errors) = if self.recover {
            let (tree, errors) = interpreter.parse_recovering(lexed, trace.as_mut());
            (Some(tree).filter(|_| errors.is_empty() || !self.each_line), errors)
        } else {
            match parser {
                Some(parser) => {
                    parser.parse(interpreter, lexed, self.trace.then_some(&mut *output))?
                }
                None => interpreter.parse(lexed, trace.as_mut()),
            }
            .map_or_else(|error| (None, vec![error]), |tree| (Some(tree), Vec::new()))
        };
        if let Some(trace) = trace {
            write!(output, "{trace}")?;
        }
        match tree {
            // The trace is the result, unless a format is asked for.
            _ if self.trace && self.format == Format::Tree => {}
            Some(tree) if matches!(self.format, Format::Leftmost | Format::Rightmost) => {
                let side =
                    if self.format == Format::Leftmost { Side::Leftmost } else { Side::Rightmost };
                let gap = if self.each_line { " " } else { "\n" };
                interpreter::write_derivation(&interpreter.grammar, &tree, side, gap, output)?
            }
            Some(tree) if wants_tree => self.write_tree(interpreter, lexed, &tree, output)?,
            Some(_) => return self.write_forest(interpreter, lexed, output),
            None => {}
        }
        Ok(errors)
    }

    fn write_tree(
        &self,
        interpreter: &Interpreter,
        lexed: &Lexed<'_>,
        tree: &RawTree,
        output: &mut dyn Write,
    ) -> Result<()> {
        let write: TreeWriter = match self.format {
            Format::Tree if !self.each_line => interpreter::write_indented,
            Format::Json => interpreter::write_json,
            Format::Rules => |_, _, tree, output| write_rule_numbers(tree, Side::Rightmost, output),
            Format::LeftmostRules => {
                |_, _, tree, output| write_rule_numbers(tree, Side::Leftmost, output)
            }
            _ => interpreter::write_sexp,
        };
        write(&interpreter.grammar, lexed, tree, output)?;
        Ok(writeln!(output)?)
    }

    fn write_forest(
        &self,
        interpreter: &Interpreter,
        lexed: &Lexed<'_>,
        output: &mut dyn Write,
    ) -> Result<Vec<Error>> {
        let tables = &interpreter.tables;
        let (forest, builder) =
            match terminal::with_progress("parsing", || interpreter.forest(lexed)) {
                Ok(parsed) => parsed,
                Err(error) => return Ok(vec![error]),
            };
        let lines: Vec<String> = match self.format {
            Format::All => {
                for tree in forest.trees(tables, &builder) {
                    self.write_tree(interpreter, lexed, &tree, output)?;
                }
                return Ok(Vec::new());
            }
            Format::Dot => forest
                .to_dot(tables, |span| lexed.input.text(span))
                .lines()
                .map(str::to_owned)
                .collect(),
            Format::Ambiguities => forest
                .ambiguities(tables)
                .iter()
                .map(|(span, symbol)| format!("{} {span}", tables.name(*symbol)))
                .collect(),
            _ => vec![forest.count().to_string()],
        };
        writeln!(output, "{}", lines.join(if self.each_line { " " } else { "\n" }))?;
        Ok(Vec::new())
    }
}
