//! The code of a text, as the compiler sees it once its macros are expanded.

use std::borrow::Cow;
use std::collections::HashMap;

use super::condition::DEEPEST;
use super::lines::{split_name, words};
use super::outline::Outline;

/// How many bytes macros may make, since they can grow exponentially.
const BUDGET: usize = 1 << 22;

pub(super) type Word<'a> = Cow<'a, str>;

/// The words of all code that may be reached, or `None` if its macros are too large or too deep to follow.
pub(super) fn expand<'a>(outline: &'a Outline<'_>) -> Option<Vec<Word<'a>>> {
    let mut expander = Expander { macros: HashMap::new(), active: Vec::new(), budget: BUDGET };
    let mut code = Vec::new();
    // A call of a macro can span lines, so code waits here until the macros are about to change.
    let mut waiting = Vec::new();
    for line in outline.lines() {
        match line.directive() {
            None => waiting.extend(words(&line.text).map(Word::Borrowed)),
            Some((directive @ ("define" | "undef"), arguments)) => {
                code.append(&mut expander.expand(std::mem::take(&mut waiting), 0)?);
                let (name, rest) = split_name(arguments);
                expander.macros.remove(name);
                if directive == "define" {
                    expander.macros.insert(name, Macro::parse(rest));
                }
            }
            Some(_) => {}
        }
    }
    code.append(&mut expander.expand(waiting, 0)?);
    Some(code)
}

#[derive(Clone)]
struct Macro<'a> {
    /// `None` unless it is called as a function is.
    parameters: Option<Vec<&'a str>>,
    body: &'a str,
}

impl<'a> Macro<'a> {
    /// `rest` is all that follows its name.
    fn parse(rest: &'a str) -> Self {
        match rest.strip_prefix('(').and_then(|rest| rest.split_once(')')) {
            Some((list, body)) => Self { parameters: Some(list.split(',').map(str::trim).collect()), body },
            None => Self { parameters: None, body: rest },
        }
    }
}

enum Pending<'a> {
    Word(Word<'a>),
    /// The innermost macro ends here, and so can be expanded again.
    End,
}

struct Expander<'a> {
    macros: HashMap<&'a str, Macro<'a>>,
    /// The macros that are being expanded, and so stand for themselves.
    active: Vec<Word<'a>>,
    budget: usize,
}

impl<'a> Expander<'a> {
    fn expand(&mut self, words: Vec<Word<'a>>, depth: usize) -> Option<Vec<Word<'a>>> {
        let mut expanded = Vec::with_capacity(words.len());
        // The next is last.
        let mut input: Vec<_> = words.into_iter().rev().map(Pending::Word).collect();
        while let Some(word) = self.next(&mut input) {
            let definition = self.macros.get(&*word).filter(|_| !self.active.contains(&word));
            let is_used = |definition: &&Macro<'_>| definition.parameters.is_none() || starts_with_call(&input);
            let Some(definition) = definition.filter(is_used).cloned() else {
                expanded.push(word);
                continue;
            };
            if self.active.len().max(depth) == DEEPEST {
                return None;
            }
            let arguments = if definition.parameters.is_some() { self.take_arguments(&mut input)? } else { Vec::new() };
            let replacement = self.substitute(&definition, &arguments, depth)?;
            self.active.push(word);
            input.push(Pending::End);
            input.extend(replacement.into_iter().rev().map(Pending::Word));
        }
        Some(expanded)
    }

    fn next(&mut self, input: &mut Vec<Pending<'a>>) -> Option<Word<'a>> {
        loop {
            match input.pop()? {
                Pending::Word(word) => return Some(word),
                Pending::End => self.active.pop(),
            };
        }
    }

    /// The input starts with a parenthesis.
    fn take_arguments(&mut self, input: &mut Vec<Pending<'a>>) -> Option<Vec<Vec<Word<'a>>>> {
        self.next(input)?;
        let mut arguments = vec![Vec::new()];
        let mut open = 0;
        loop {
            let word = self.next(input)?;
            self.spend(word.len())?;
            match (&*word, open) {
                (")", 0) => return Some(arguments),
                (",", 0) => {
                    arguments.push(Vec::new());
                    continue;
                }
                ("(", _) => open += 1,
                (")", _) => open -= 1,
                _ => {}
            }
            arguments.last_mut()?.push(word);
        }
    }

    fn substitute(
        &mut self,
        definition: &Macro<'a>,
        arguments: &[Vec<Word<'a>>],
        depth: usize,
    ) -> Option<Vec<Word<'a>>> {
        let parameters = definition.parameters.as_deref().unwrap_or_default();
        self.spend((definition.body.len() + 1).saturating_mul(parameters.len() + 1))?;
        let mut replacement: Vec<Word<'a>> = Vec::new();
        let mut body = words(definition.body).peekable();
        let mut is_pasted = false;
        while let Some(word) = body.next() {
            // GLSL has `##`, and no lone `#`.
            if word == "#" {
                is_pasted = true;
                continue;
            }
            let argument = parameters.iter().position(|name| *name == word).and_then(|index| arguments.get(index));
            let part = match argument {
                None => vec![Word::Borrowed(word)],
                Some(argument) if is_pasted || body.peek() == Some(&"#") => argument.clone(),
                Some(argument) => self.expand(argument.clone(), depth + 1)?,
            };
            let words = part.iter().chain(argument.into_iter().flatten());
            self.spend(words.map(|word| word.len()).sum())?;
            let mut part = part.into_iter();
            if std::mem::take(&mut is_pasted)
                && let Some(last) = replacement.last_mut()
            {
                last.to_mut().push_str(&part.next().unwrap_or_default());
            }
            replacement.extend(part);
        }
        Some(replacement)
    }

    fn spend(&mut self, bytes: usize) -> Option<()> {
        self.budget = self.budget.checked_sub(bytes)?;
        Some(())
    }
}

fn starts_with_call(input: &[Pending<'_>]) -> bool {
    let next = input.iter().rfind(|pending| matches!(pending, Pending::Word(_)));
    matches!(next, Some(Pending::Word(word)) if word == "(")
}

#[cfg(test)]
mod tests {
    use gl_sys::{Version, WindowSystem};

    use super::super::macros::Macros;
    use super::*;

    fn expanded(text: &str) -> Option<String> {
        let system = WindowSystem::egl(Version::new(1, 4), "");
        let outline = Outline::of("", text, Macros::new(None, system.extensions(), text.len()));
        expand(&outline).map(|words| words.join(" "))
    }

    #[test]
    fn macros_expand_as_in_c() {
        let cases = [
            ("#define A B\n#define B 1\nA\n#undef B\nA", "1 B"),
            ("#define A A + 1\nA", "A + 1"),
            ("#define F(x, y) y x\nF((1, 2),\n3) F", "3 ( 1 , 2 ) F"),
            ("#define F(x) x\n#define G F\nG(F(1))", "1"),
            ("#define N 2\n#define JOIN(a, b) a ## b\n#define CALL(a, b) JOIN(a, b)\nJOIN(v, N) CALL(v, N)", "vN v2"),
            ("#define F (x) x\nF", "( x ) x"),
            ("#if 0\n#define A 1\nno\n#else\nA\n#endif", "A"),
        ];
        for (text, expected) in cases {
            assert_eq!(expanded(text).as_deref(), Some(expected), "{text}");
        }
    }

    #[test]
    fn macros_that_never_end_are_given_up_on() {
        let doubling: String = (0..60).map(|n| format!("#define M{n} M{0} M{0}\n", n + 1)).collect();
        assert_eq!(expanded(&(doubling + "M0")), None);
        assert_eq!(expanded(&format!("#define F(x) x\n{}1{}", "F(".repeat(500), ")".repeat(500))), None);
        assert_eq!(expanded("#define F(x) x\nF(1"), None);
    }
}
