use std::fmt;
use std::str::FromStr;

/// A way to build a parser. The LR methods are ordered from the weakest to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Method {
    Ll1,
    Lr0,
    Slr,
    Lalr,
    Pager,
    Ielr,
    Lr1,
}

impl Method {
    pub const ALL: [Method; 7] = [Self::Ll1, Self::Lr0, Self::Slr, Self::Lalr, Self::Pager, Self::Ielr, Self::Lr1];

    /// The name in flags, directives, settings and JSON.
    pub const fn name(self) -> &'static str {
        ["ll1", "lr0", "slr", "lalr", "pager", "ielr", "lr1"][self as usize]
    }

    /// The name in messages.
    pub const fn title(self) -> &'static str {
        ["LL(1)", "LR(0)", "SLR(1)", "LALR(1)", "Pager LR(1)", "IELR(1)", "LR(1)"][self as usize]
    }

    pub const fn is_lr(self) -> bool {
        !matches!(self, Self::Ll1)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.title())
    }
}

impl FromStr for Method {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let named =
            |method: &Method| text.eq_ignore_ascii_case(method.name()) || text.eq_ignore_ascii_case(method.title());
        Self::ALL.into_iter().find(named).ok_or_else(|| {
            format!("`{text}` is not a method; the methods are {}", Self::ALL.map(Method::name).join(", "))
        })
    }
}
