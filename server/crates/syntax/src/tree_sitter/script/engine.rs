//! Runs the modules in QuickJS, with `language.js` for tree-sitter's functions. The engine itself has no files or network.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gramlens_grammar::limits::{self, Limit};
use gramlens_grammar::source::Evaluation;
use gramlens_grammar::{Code, Severity, Source, Span};
use rquickjs::context::EvalOptions;
use rquickjs::loader::{self, ImportAttributes};
use rquickjs::module::Declared;
use rquickjs::{
    CaughtError, Coerced, Context, Ctx, Error, Exception, Function, Module, Object, Result, Runtime, Value,
};

use super::marks::Marked;
use super::modules::{Modules, is_of_node};
use crate::Loader;
use crate::text::{cited, first_line, head};
use crate::tree_sitter::Fault;

const LANGUAGE: &str = include_str!("language.js");
/// QuickJS asks its host whether to go on after every so many steps.
const STEPS_PER_POLL: usize = 10_000;
const STACK_BYTES: usize = 768 << 10;
/// Before the number of a module, in the engine's stack traces.
const NAME: &str = "module#";
const OPENING: &str = "(function (exports, require, module, __filename, __dirname) {";
const NO_SCRIPT: &str = "help: check the `src/grammar.json` that `tree-sitter generate` makes of it";

/// What the engine's callbacks share.
struct Run {
    modules: Modules,
    marked: Vec<Marked>,
    /// The last import that failed: its importer and its specifier.
    missing: RefCell<Option<(usize, String)>>,
    /// The first environment variable that was read, with the stack at that time.
    variable: RefCell<Option<(String, String)>>,
    steps: Rc<Cell<usize>>,
}

struct Thrown {
    message: String,
    stack: String,
}

/// Gives the grammar as JSON. A script that computes what it imports is run again once that is loaded.
pub(super) fn evaluate(
    source: &mut Source,
    modules: &mut Modules,
    loader: Loader<'_>,
) -> std::result::Result<String, Fault> {
    let steps = Rc::default();
    loop {
        let marked = modules.all.iter().map(|module| module.marked()).collect();
        let (missing, variable) = Default::default();
        let run = Rc::new(Run { modules: modules.clone(), marked, missing, variable, steps: Rc::clone(&steps) });
        let (result, missing) = (execute(&run), run.missing.take());
        if let Some((importer, specifier)) = missing.clone().filter(|link| !modules.links.contains_key(link)) {
            let span = run.place(result.as_ref().err().map_or("", |thrown| &thrown.stack));
            modules.link(source, loader, vec![(importer, specifier, span)])?;
            continue;
        }
        if let Some((name, stack)) = run.variable.take() {
            let message = format!(
                "the script reads the environment variable {}, and every variable is taken as unset",
                cited(&name)
            );
            let span = run.place(&stack);
            source.report(
                Code::Notation,
                Severity::Hint,
                source.locate(span).0.map_or(span, |it| it.requested_at),
                message,
            );
        }
        return result.map_err(|thrown| run.fault(source, &thrown, missing));
    }
}

fn execute(run: &Rc<Run>) -> std::result::Result<String, Thrown> {
    let failed = |error: Error| Thrown { message: error.to_string(), stack: String::new() };
    let (runtime, steps) = (Runtime::new().map_err(failed)?, run.steps.clone());
    runtime.set_memory_limit(limits::SCRIPT_BYTES.most);
    runtime.set_max_stack_size(STACK_BYTES);
    runtime.set_interrupt_handler(Some(Box::new(move || {
        steps.update(|steps| steps + STEPS_PER_POLL);
        limits::SCRIPT_STEPS.check(steps.get()).is_err()
    })));
    runtime.set_loader(Importer(run.clone()), Importer(run.clone()));
    Context::full(&runtime).map_err(failed)?.with(|context| {
        start(&context, run).map_err(|error| match CaughtError::from_error(&context, error) {
            CaughtError::Exception(it) => {
                Thrown { message: it.message().unwrap_or_default(), stack: it.stack().unwrap_or_default() }
            }
            CaughtError::Value(value) => Thrown {
                message: value.get::<Coerced<String>>().map(|it| it.0).unwrap_or_default(),
                stack: String::new(),
            },
            CaughtError::Error(error) => failed(error),
        })
    })
}

fn start<'js>(context: &Ctx<'js>, run: &Rc<Run>) -> Result<String> {
    let (host, [resolving, compiling, noting]) = (Object::new(context.clone())?, [(); 3].map(|()| run.clone()));
    let resolve =
        move |context: Ctx<'js>, importer: usize, specifier: String| resolving.resolve(&context, importer, specifier);
    let compile = move |context: Ctx<'js>, index: usize| compiling.compile(&context, index);
    let note = move |name: String, stack: String| _ = noting.variable.borrow_mut().get_or_insert((name, stack));
    host.set("resolve", Function::new(context.clone(), resolve))?;
    host.set("compile", Function::new(context.clone(), compile))?;
    host.set("noteVariable", Function::new(context.clone(), note))?;
    host.set("mostCharacters", limits::FILE_BYTES.most)?;
    let (language, done) = Module::declare(context.clone(), "language", LANGUAGE)?.eval()?;
    done.finish::<()>()?;
    language.get::<_, Function<'js>>("default")?.call((host,))
}

impl Run {
    fn resolve(&self, context: &Ctx<'_>, importer: usize, specifier: String) -> Result<usize> {
        let link = (importer, specifier);
        self.modules.links.get(&link).and_then(|link| link.0).ok_or_else(|| {
            self.missing.replace(Some(link));
            Exception::throw_message(context, "a module is missing")
        })
    }

    /// A function for a CommonJS module, and the value of any other.
    fn compile<'js>(&self, context: &Ctx<'js>, index: usize) -> Result<Value<'js>> {
        let module = &self.modules.all[index];
        if module.is_json() {
            return context.json_parse(&*module.text);
        } else if module.has_module_syntax() {
            return Module::import(context, format!("{NAME}{index}"))?.finish();
        }
        let mut options = EvalOptions::default();
        (options.strict, options.filename) = (false, Some(format!("{NAME}{index}")));
        context.eval_with_options(format!("{OPENING}{}\n}})", self.marked[index].text), options)
    }

    /// The token at the innermost frame that lies in a module.
    fn place(&self, stack: &str) -> Span {
        let in_module = |frame: &str| {
            let mut numbers = frame.trim_end_matches(')').rsplit_once(NAME)?.1.split(':').map(|it| it.parse().ok());
            let (index, line, column): (usize, _, usize) = (numbers.next()??, numbers.next()??, numbers.next()??);
            let module = self.modules.all.get(index)?;
            let added = if line == 1 && !module.has_module_syntax() { OPENING.len() } else { 0 };
            let offset = self.marked[index].original(line, column.saturating_sub(added));
            let token = module.tokens.partition_point(|token| token.span.end as usize <= offset);
            let token = token.min(module.tokens.len().checked_sub(1)?);
            let Span { start, end } = module.span(token, token);
            Some(Span { start, end: end.min(start + first_line(module.at(token)).len() as u32) })
        };
        stack.lines().find_map(in_module).unwrap_or(self.modules.all[0].first_line())
    }

    fn fault(
        &self,
        source: &mut Source,
        Thrown { message, stack }: &Thrown,
        missing: Option<(usize, String)>,
    ) -> Fault {
        let span = self.place(stack);
        let exceeded = |limit: Limit, help: &str| Fault {
            code: Code::LimitExceeded,
            span,
            message: format!("the script was stopped here, since it exceeds {limit}\n{help}"),
        };
        let lacking = ["Buffer", "Bun", "Deno", "fetch", "structuredClone", "TextDecoder", "TextEncoder", "URL"];
        let lacking = message.strip_suffix(" is not defined").filter(|name| lacking.contains(name));
        match (&**message, missing) {
            _ if limits::SCRIPT_STEPS.check(self.steps.get()).is_err() => {
                exceeded(limits::SCRIPT_STEPS, "help: does this loop end?")
            }
            ("out of memory" | "null", _) => exceeded(limits::SCRIPT_BYTES, NO_SCRIPT),
            ("too large", _) => {
                exceeded(limits::FILE_BYTES, "note: the limit is on the grammar that it makes, as JSON")
            }
            ("a module is missing", Some(link)) if !is_of_node(&link.1) => {
                let help = match link.1.starts_with(['.', '/']) {
                    true => {
                        "note: a module must be a script or JSON, and be named by its path from the file that imports it"
                    }
                    false => "help: it is not in `node_modules`; run `npm install`",
                };
                let message = format!("the module {} cannot be found\n{help}", cited(&link.1));
                Fault { code: Code::MissingImport, span: self.modules.links[&link].1, message }
            }
            (_, missing) if lacking.is_some() || message == "a module is missing" => {
                source.evaluation = Evaluation::Unsupported;
                let (name, span) = match &missing {
                    Some(link) if lacking.is_none() => (&*link.1, self.modules.links[link].1),
                    _ => (lacking.unwrap_or_default(), span),
                };
                let message =
                    format!("the grammar is not checked, because its script needs Node's {}\n{NO_SCRIPT}", cited(name));
                Fault {
                    code: Code::MissingImport,
                    span: source.locate(span).0.map_or(span, |it| it.requested_at),
                    message,
                }
            }
            _ => Fault::new(span, format!("the script fails here: {}", head(message, 400))),
        }
    }
}

/// Serves `import`.
struct Importer(Rc<Run>);

fn number_of(name: &str) -> Option<usize> {
    name.strip_prefix(NAME)?.parse().ok()
}

impl loader::Resolver for Importer {
    fn resolve<'js>(
        &mut self,
        context: &Ctx<'js>,
        base: &str,
        name: &str,
        _: Option<ImportAttributes<'js>>,
    ) -> Result<String> {
        match number_of(base) {
            Some(importer) if number_of(name).is_none() => {
                self.0.resolve(context, importer, name.to_owned()).map(|index| format!("{NAME}{index}"))
            }
            _ => Ok(name.to_owned()),
        }
    }
}

impl loader::Loader for Importer {
    fn load<'js>(
        &mut self,
        context: &Ctx<'js>,
        name: &str,
        _: Option<ImportAttributes<'js>>,
    ) -> Result<Module<'js, Declared>> {
        let index =
            number_of(name).filter(|&index| index < self.0.marked.len()).ok_or_else(|| Error::new_loading(name))?;
        let text = match self.0.modules.all[index].has_module_syntax() {
            true => self.0.marked[index].text.clone(),
            false => context.globals().get::<_, Function<'js>>("__asModule")?.call((index,))?,
        };
        Module::declare(context.clone(), name, text)
    }
}
