//! Candidates where precedence is a call around a part of a rule, and a conflict can be declared, as in tree-sitter.

use gramlens_analysis::explain::{Cause, Choice, Group};
use gramlens_grammar::source::CallStyle;
use gramlens_grammar::{Associativity, Item, ItemLevel, Production, ScopedPrecedence, TextEdit};
use gramlens_ide::explain::scoped::{entry, lacking_entries};
use gramlens_ide::words;
use gramlens_rewrite::repair::calls::{self, Site};

use super::candidates::{Approach, Conflicted, distinct};
use crate::candidate::{Attempts, Candidate};

/// In a title.
const MOST_ENTRIES: usize = 3;
/// The reductions that are each tried as the winner.
const MOST_WINNERS: usize = 3;

pub(super) struct Calls<'c, 'a> {
    pub conflicted: &'c Conflicted<'a>,
    pub scoped: &'a ScopedPrecedence,
    pub style: CallStyle,
}

/// A site, with its new level and its new associativity.
type Setting = (Site, Option<String>, Option<Associativity>);

impl Calls<'_, '_> {
    /// An ambiguity wants one of its trees chosen. Any other conflict may need both actions.
    pub fn approaches(&self) -> Vec<Approach> {
        let Conflicted { group, is_ambiguous, is_left_over, .. } = *self.conflicted;
        let mut all: Vec<Attempts> = self.associativities().into_iter().map(|it| vec![it]).collect();
        if is_left_over {
            return all.into_iter().map(Approach::from).collect();
        }
        let (reducing, shifting) = (self.reducing(group), self.shifting(group));
        if shifting.is_empty() {
            let heads = distinct(reducing.iter().map(|&it| self.conflicted.grammar().head_of(it)));
            let sides = |head| reducing.iter().partition(|&&it| self.conflicted.grammar().head_of(it) == head);
            let sides = heads.into_iter().take(MOST_WINNERS).map(sides);
            all.extend(sides.map(|(winners, losers): (Vec<Item>, Vec<Item>)| self.ranking(&winners, &losers)));
        } else {
            all.extend([self.ranking(&shifting, &reducing), self.ranking(&reducing, &shifting)]);
            // Where one rule meets several others, it is that one which lacks a precedence.
            let heads = |items: &[Item]| distinct(items.iter().map(|&it| self.conflicted.grammar().head_of(it)));
            if matches!(heads(&shifting)[..], [only] if !heads(&reducing).contains(&only)) && heads(&reducing).len() > 1
            {
                all.rotate_right(2);
            }
        }
        if let Some(usual) = self.usual_precedence() {
            all = vec![[usual].into_iter().chain(all.into_iter().flatten()).collect()];
        }
        all.insert(if is_ambiguous { all.len() } else { 0 }, self.declaration().into_iter().collect());
        all.into_iter().map(Approach::from).collect()
    }

    fn reducing(&self, group: &Group) -> Vec<Item> {
        group.reductions.iter().map(|&it| self.conflicted.grammar().complete_item(it)).collect()
    }

    /// The kernel items that go on with a token of the group.
    fn shifting(&self, group: &Group) -> Vec<Item> {
        let (table, sets) = (self.conflicted.table, self.conflicted.view().facts.sets());
        let shifts = group.conflicts.iter().filter(|it| it.choices[0] == Choice::Shift);
        distinct(shifts.flat_map(|conflict| {
            table.kernel(conflict.state).iter().copied().filter(|&item| sets.goes_on_with(item, conflict.token))
        }))
    }

    /// `None` for one in another file.
    fn site(&self, item: Item) -> Option<Site> {
        let origins = &self.conflicted.view().origins;
        let site = match self.scoped.calls(item).first() {
            Some((call, _)) => Site::Call(origins.calls[call.index()]?),
            None => Site::Bare(origins.production(self.conflicted.grammar().production_of(item)).span),
        };
        Some(site).filter(|it| self.conflicted.document.source.is_local(it.span()) && !it.span().is_empty())
    }

    /// `None` if one site would need two settings.
    fn edits(&self, settings: impl IntoIterator<Item = Option<Setting>>) -> Option<Vec<TextEdit>> {
        let mut settings = settings.into_iter().collect::<Option<Vec<_>>>()?;
        settings.sort_by_key(|it| it.0.span());
        settings.dedup();
        let is_consistent = settings.windows(2).all(|pair| pair[0].0 != pair[1].0);
        let edits = settings.iter().flat_map(|(site, level, side)| site.edits(self.style, level.as_deref(), *side));
        is_consistent.then(|| edits.collect())
    }

    /// The rules that they are written in.
    fn rules(&self, items: &[Item]) -> String {
        let Conflicted { document, table, .. } = *self.conflicted;
        let rule = |&it: &Item| self.conflicted.view().origins.production(table.grammar().production_of(it)).rule;
        let names =
            distinct(items.iter().filter_map(rule)).into_iter().map(|it| document.source.rules[it as usize].name);
        words::list(names.map(|name| format!("`{}`", document.source.name(name).text)), "and", MOST_ENTRIES)
    }

    /// The likelier first.
    fn associativities(&self) -> Vec<Candidate> {
        let (Conflicted { document, group, .. }, view) = (self.conflicted, self.conflicted.view());
        if group.conflicts[0].choices[0] != Choice::Shift {
            return Vec::new();
        }
        let (reducing, tokens) = (self.reducing(group), self.conflicted.quoted_tokens());
        let candidate = |(side, callee, effect): (Associativity, &str, &str)| {
            let edits = self.edits(reducing.iter().map(|&item| Some((self.site(item)?, None, Some(side)))))?;
            let title = format!("Use `{callee}` in {}, to {effect} {tokens}", self.rules(&reducing));
            Some(Candidate::of_edits(title, edits))
        };
        let mut sides =
            [(Associativity::Right, "prec.right", "shift"), (Associativity::Left, "prec.left", "reduce before")];
        let is_operator = matches!(group.cause, Cause::OperatorPrecedence { .. } | Cause::Juxtaposition { .. });
        let usual = || calls::usual_associativity(&document.source, &view.origins, &view.facts, group.reductions[0]);
        sides.rotate_left(usize::from(is_operator && usual() != Associativity::Right));
        sides.into_iter().filter_map(candidate).collect()
    }

    /// The ways to let some items win over others.
    fn ranking(&self, winners: &[Item], losers: &[Item]) -> Attempts {
        if winners.is_empty() || losers.is_empty() {
            return Vec::new();
        }
        let (higher, lower) = (self.rules(winners), self.rules(losers));
        let rival =
            |own: &str, other: &str| if own == other { "its other alternatives".to_owned() } else { other.to_owned() };
        let raised = self.beyond(winners, losers, 1).map(|edits| {
            Candidate::of_edits(format!("Give {higher} a higher precedence than {}", rival(&higher, &lower)), edits)
        });
        let lowered = self.beyond(losers, winners, -1).map(|edits| {
            Candidate::of_edits(format!("Give {lower} a lower precedence than {}", rival(&lower, &higher)), edits)
        });
        let listed = self.list(winners, losers).map(|edit| {
            Candidate::of_edits(format!("Put {higher} above {lower} in a list of `precedences`"), vec![edit])
        });
        let mut attempts = [raised, lowered, listed];
        // A grammar that has such lists is written with them.
        let has_lists = self.conflicted.document.source.disambiguation.iter().any(|it| !it.lists.is_empty());
        attempts.rotate_right(usize::from(has_lists));
        attempts.into_iter().flatten().map(Candidate::maybe_needing_more).collect()
    }

    /// Gives `moved` the next number after all of `fixed`, in the direction of `step`.
    fn beyond(&self, moved: &[Item], fixed: &[Item], step: i32) -> Option<Vec<TextEdit>> {
        let number = |item: Item| match self.scoped.of(item, None).level {
            Some(ItemLevel::Name(_)) => None,
            Some(ItemLevel::Number(number)) => Some(i64::from(number) * i64::from(step)),
            None => Some(0),
        };
        let numbers = fixed.iter().map(|&item| Some((number(item)?, item))).collect::<Option<Vec<_>>>()?;
        let (last, neighbour) = numbers.into_iter().max()?;
        // `PREC.call + 1` goes on being right when the table changes.
        let constant = match self.site(neighbour) {
            Some(Site::Call(call)) => call.level.map(|level| self.conflicted.document.source.slice(level)),
            _ => None,
        };
        let is_member =
            |text: &&str| text.contains('.') && text.chars().all(|c| c.is_alphanumeric() || "._".contains(c));
        let level = match constant.filter(is_member) {
            Some(constant) => format!("{constant} {} 1", if step > 0 { '+' } else { '-' }),
            None => ((last + 1) * i64::from(step)).to_string(),
        };
        let sites = Vec::from_iter(fixed.iter().map(|&item| self.site(item)));
        if moved.iter().any(|&item| number(item).is_none() || sites.contains(&self.site(item))) {
            return None;
        }
        let behind = moved.iter().filter(|&&item| number(item) <= Some(last));
        self.edits(behind.map(|&item| Some((self.site(item)?, Some(level.clone()), None))))
    }

    fn list(&self, winners: &[Item], losers: &[Item]) -> Option<TextEdit> {
        let (source, grammar) = (&self.conflicted.document.source, self.conflicted.grammar());
        let member = |&item: &Item| match self.scoped.of(item, None).level {
            Some(ItemLevel::Name(name)) => Some(format!("{:?}", self.scoped.level_names[name as usize])),
            _ => self
                .conflicted
                .written_name(grammar.head_of(item))
                .map(|it| self.style.in_list.fill(&source.name(it).text)),
        };
        let members = |items: &[Item]| items.iter().map(member).collect::<Option<Vec<_>>>().map(distinct);
        let (higher, lower) = (members(winners)?, members(losers)?);
        // One list would also order those of one side among themselves.
        let lists = higher
            .iter()
            .flat_map(|high| lower.iter().map(move |low| (high != low).then(|| format!("[{high}, {low}]"))));
        let end = source.disambiguation.as_ref()?.end_of_lists.as_ref().filter(|it| source.is_local(it.at))?;
        Some(calls::appended(end, &lists.collect::<Option<Vec<_>>>()?))
    }

    /// For all operators that lack a level, since each meets every other.
    fn usual_precedence(&self) -> Option<Candidate> {
        let (Conflicted { document, groups, group, .. }, view) = (self.conflicted, self.conflicted.view());
        let grammar = self.conflicted.grammar();
        let is_of_operators =
            |it: &Group| matches!(it.cause, Cause::OperatorPrecedence { .. } | Cause::Juxtaposition { .. });
        let operands = |it: &Group| distinct(it.reductions.iter().filter_map(|&it| grammar.rhs(it).last()).copied());
        let related =
            groups.iter().filter(|it| is_of_operators(group) && is_of_operators(it) && operands(it) == operands(group));
        let items = distinct(related.flat_map(|it| [self.reducing(it), self.shifting(it)].concat()));
        let is_named = |&it: &Item| matches!(self.scoped.of(it, None).level, Some(ItemLevel::Name(_)));
        let lacking = items.iter().filter(|&&it| self.scoped.of(it, None).is_neutral());
        let operators: Vec<Production> = distinct(lacking.map(|&item| grammar.production_of(item)));
        // With one operator and no other level, an associativity is all that it takes.
        if items.iter().any(is_named)
            || operators.is_empty()
            || distinct(items.iter().map(|&it| grammar.production_of(it))).len() < 2
        {
            return None;
        }
        let levels = calls::usual_levels(&document.source, &view.origins, &view.facts, &operators)?;
        let complete = Vec::from_iter(operators.iter().map(|&it| grammar.complete_item(it)));
        let settings = complete.iter().zip(levels).map(|(&item, (level, side))| {
            let side = Some(side).filter(|_| self.scoped.of(item, None).associativity.is_none());
            Some((self.site(item)?, Some(level.to_string()), side))
        });
        let title = format!("Give the operators in {} the usual precedence", self.rules(&complete));
        Some(Candidate::of_edits(title, self.edits(settings)?))
    }

    fn declaration(&self) -> Option<Candidate> {
        let Conflicted { document, table, group, is_ambiguous, .. } = *self.conflicted;
        let source = &document.source;
        let end = source.disambiguation.as_ref()?.end_of_conflicts.as_ref().filter(|it| source.is_local(it.at))?;
        let entries = lacking_entries(table, group).into_iter();
        let entries = Vec::from_iter(entries.map(|rules| entry(table.grammar(), rules, self.style.in_conflict)));
        let shown = words::list(entries.iter().map(|entry| format!("`{entry}`")), "and", MOST_ENTRIES);
        let candidate =
            Candidate::of_edits(format!("Add {shown} to `conflicts`"), vec![calls::appended(end, &entries)]);
        Some(if is_ambiguous {
            candidate.with_caveat("the ambiguity stays, and the parser builds both trees")
        } else {
            candidate
        })
    }
}
