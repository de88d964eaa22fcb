use super::{Metadata, NameId};
use crate::{Associativity, Span};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RuleKind {
    #[default]
    Plain,
    /// An LR generator replaces each use by the alternatives: `%inline`, a token class.
    Inline,
    /// Spells a token. It is there for navigation, and is not lowered.
    Lexical,
}

#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub name: NameId,
    pub kind: RuleKind,
    /// The name on the left side.
    pub head: Span,
    /// The arrow or colon. Whatever stands between the start of `span` and here belongs to the head.
    pub arrow: Span,
    /// The whole rule with its terminator, without a number or bullet before it.
    pub span: Span,
    pub parameters: Vec<NameId>,
    pub alternatives: Vec<Alternative>,
    /// Where this rule's syntax differs from the file's style: what stands after each item that anything follows.
    pub joiner: Option<&'static str>,
    /// Present where markup or a comma stands around the rule.
    pub frame: Option<Box<Frame>>,
}

#[derive(Clone, Debug)]
pub struct Frame {
    /// What goes between the rule and a new one that is written directly after it.
    pub separator: String,
    /// The rule with what must go when it does.
    pub whole: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Alternative {
    /// All that it holds, without bars. Where nothing is written: empty, just after the bar or arrow.
    pub span: Span,
    pub items: Vec<Expr>,
    /// `ε` or `%empty`, where written.
    pub empty_mark: Option<Span>,
    pub precedence_mark: Option<PrecedenceMark>,
    /// The final action.
    pub action: Option<Action>,
    /// Whatever else stays with it when it moves: `%dprec 1`, `%merge <f>`, `# Label`, an attribute.
    pub annotations: Vec<Span>,
    /// It holds a syntax error, so `items` is only what could be made out. Lowering keeps it out of every conflict.
    pub broken: bool,
    pub attributes: Option<Box<Attributes>>,
}

#[derive(Clone, Debug, Default)]
pub struct Attributes {
    /// The alternative is there only if this parameter stands for one of these tokens.
    pub condition: Option<(NameId, Vec<NameId>)>,
    /// All alternatives of a rule have one, or none has.
    pub tier: Option<Tier>,
}

/// A precedence level that restricts the alternative's uses of its own rule, and resolves no conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tier {
    /// A lower one binds more tightly.
    pub level: u32,
    /// With [`Associativity::Undeclared`], every use stays at this level.
    pub associativity: Associativity,
}

/// The token that gives an alternative its precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrecedenceMark {
    pub token: NameId,
    /// All of `%prec TOKEN`; `None` where the reader worked the token out.
    pub span: Option<Span>,
}

#[derive(Clone, Debug)]
pub struct Expr {
    /// With its brackets and operator, without its label.
    pub span: Span,
    /// A label with its punctuation, before or after: `x=`, `[x]`, `(X)`, `:x`.
    pub label: Option<Span>,
    pub kind: ExprKind,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Name(NameId),
    /// `( a | b )`.
    Group(Vec<Alternative>),
    /// `[ a | b ]` and `{ a | b }` hold a group; `a?`, `a*`, `a+` and `2*5a` hold their operand.
    Repeat {
        body: Box<Expr>,
        min: u32,
        max: Option<u32>,
    },
    /// `prec.left(1, a)`, `field('name', a)`.
    Annotated {
        metadata: Box<Metadata>,
        body: Box<Expr>,
    },
    /// A rule with parameters, applied.
    Call {
        callee: NameId,
        arguments: Vec<Expr>,
    },
    /// An action that the generator turns into an empty rule of this name.
    MidRule {
        name: NameId,
        action: Box<Action>,
    },
    /// Code or an option that matches no input and makes no rule, such as a predicate.
    Inert,
}

#[derive(Clone, Debug, Default)]
pub struct Action {
    /// With its delimiters.
    pub span: Span,
    pub references: Vec<Reference>,
}

/// `$$`, `$2`, `@2`, `$<type>2`, `$name`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    pub span: Span,
    /// The number, name or second `$` within it.
    pub key: Span,
    pub target: Target,
    pub by_name: bool,
    /// `@2` rather than `$2`.
    pub is_location: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// The value that the action makes.
    Result,
    /// An item of the alternative, from 1; zero and below reach under it on the stack.
    Item(i32),
    Unknown,
}

impl Expr {
    pub fn new(span: Span, kind: ExprKind) -> Self {
        Self { span, label: None, kind }
    }

    pub fn span_with_label(&self) -> Span {
        self.label.map_or(self.span, |label| label.join(self.span))
    }

    pub fn as_name(&self) -> Option<NameId> {
        match self.kind {
            ExprKind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// Visits this expression, then all inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        match &self.kind {
            ExprKind::Group(alternatives) => alternatives.iter().for_each(|alternative| alternative.walk(visit)),
            ExprKind::Repeat { body, .. } | ExprKind::Annotated { body, .. } => body.walk(visit),
            ExprKind::Call { arguments, .. } => arguments.iter().for_each(|argument| argument.walk(visit)),
            ExprKind::Name(_) | ExprKind::MidRule { .. } | ExprKind::Inert => {}
        }
    }
}

impl Alternative {
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.items.iter().for_each(|item| item.walk(visit));
    }

    /// Each action, and for a mid-rule one the span of its item.
    pub fn actions(&self) -> impl Iterator<Item = (&Action, Option<Span>)> {
        let mid_rules = self.items.iter().filter_map(|item| match &item.kind {
            ExprKind::MidRule { action, .. } => Some((&**action, Some(item.span))),
            _ => None,
        });
        mid_rules.chain(self.action.iter().map(|action| (action, None)))
    }

    /// Where to mark it: its symbols, or else its `ε`, or else whatever it holds.
    pub fn symbols_span(&self) -> Span {
        match (self.items.first(), self.items.last()) {
            (Some(first), Some(last)) => first.span.join(last.span),
            _ => self.empty_mark.unwrap_or(self.span),
        }
    }
}

impl Rule {
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.alternatives.iter().for_each(|alternative| alternative.walk(visit));
    }
}
