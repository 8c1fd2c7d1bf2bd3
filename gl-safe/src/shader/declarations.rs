//! The declarations outside functions, for what no driver's reflection tells.

use super::expand::Word;
use super::lines::is_in_name;

/// One statement that declares variables or a block.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Declaration {
    /// Its qualifiers, its type and what it declares, in order.
    pub words: Vec<String>,
    /// The words inside `layout(…)`, in lower case.
    pub layout: Vec<String>,
    /// Whether it is a block that has `readonly` on every member.
    has_readonly_members: bool,
}

impl Declaration {
    pub fn has(&self, word: &str) -> bool {
        self.words.iter().any(|own| own == word)
    }

    pub fn is_readonly(&self) -> bool {
        self.has("readonly") || self.has_readonly_members
    }
}

/// Splits the words of a whole shader. Functions are left out.
pub(super) fn declarations(mut code: &[Word<'_>]) -> Vec<Declaration> {
    let mut all = Vec::new();
    let mut current = Declaration::default();
    let mut is_function = false;
    while let Some(word) = code.split_off_first() {
        let is_after_layout = current.words.last().is_some_and(|last| last == "layout");
        match &**word {
            ";" if std::mem::take(&mut is_function) => current = Declaration::default(),
            ";" => all.push(std::mem::take(&mut current)),
            "(" if is_after_layout => {
                current.words.pop();
                current.layout.extend(take_group(&mut code).iter().map(|word| word.to_ascii_lowercase()));
            }
            "(" => {
                take_group(&mut code);
                is_function = true;
            }
            "[" => _ = take_group(&mut code),
            "{" if std::mem::take(&mut is_function) => {
                take_group(&mut code);
                current = Declaration::default();
            }
            "{" => {
                let mut members = take_group(&mut code).split(|word| word == ";").filter(|member| !member.is_empty());
                current.has_readonly_members = members.all(|member| member.iter().any(|word| word == "readonly"));
            }
            name if name.starts_with(is_in_name) => current.words.push(name.to_owned()),
            _ => {}
        }
    }
    all
}

/// Takes the words up to the bracket that closes the one just before them, and that bracket too.
pub(super) fn take_group<'a, 'w>(code: &mut &'a [Word<'w>]) -> &'a [Word<'w>] {
    let mut open = 1;
    let end = code.iter().position(|word| {
        match &**word {
            "(" | "[" | "{" => open += 1,
            ")" | "]" | "}" => open -= 1,
            _ => {}
        }
        open == 0
    });
    let (group, rest) = code.split_at(end.unwrap_or(code.len()));
    *code = rest.get(1..).unwrap_or_default();
    group
}
