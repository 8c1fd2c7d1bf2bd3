//! The loader against the registry. What is expected is read from the XML here, apart from the generator and its output.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::{CStr, CString, c_void};

use gl_sys::{Command, Loader, gl};
use gl_sys_generator::exceptions::{ADDED_ALIASES, COMMENTED_CONDITIONS, CONDITIONS, OWN_NAME_ONLY, UNALIASED_TYPE};
use roxmltree::{Document, Node};

type Names<'a> = BTreeSet<&'a str>;

thread_local! {
    /// The fake's version string, its one extension, and its profile mask.
    static ADVERTISED: std::cell::RefCell<(CString, CString, i32)> = std::cell::RefCell::default();
}

extern "system" fn get_string(name: u32) -> *const u8 {
    ADVERTISED
        .with_borrow(|(version, extension, _)| if name == gl::VERSION { version } else { extension }.as_ptr().cast())
}

extern "system" fn get_indexed_string(name: u32, _: u32) -> *const u8 {
    get_string(name)
}

extern "system" fn get_integer(name: u32, value: &mut i32) {
    *value = match name {
        gl::CONTEXT_PROFILE_MASK => ADVERTISED.with_borrow(|advertised| advertised.2),
        _ => (name == gl::NUM_EXTENSIONS).into(),
    };
}

extern "system" fn get_error() -> u32 {
    0
}

/// A context that advertises one version and at most one extension, and has an address for every name.
#[derive(Clone, Copy, Debug)]
struct Advertiser<'a> {
    api: &'a str,
    number: &'a str,
    profile: &'a str,
    extension: &'a str,
}

impl Advertiser<'_> {
    fn confirmed(self) -> Names<'static> {
        let text = |text: String| CString::new(text).unwrap();
        let prefix = [("gles1", "OpenGL ES-CM "), ("gles2", "OpenGL ES ")]
            .iter()
            .find(|(api, _)| *api == self.api)
            .map_or("", |it| it.1);
        ADVERTISED.set((
            text(format!("{prefix}{}", self.number)),
            text(self.extension.into()),
            if self.profile == "core" { 1 } else { 2 },
        ));
        let lookup = |name: &CStr| match name.to_bytes() {
            b"glGetString" => get_string as *const c_void,
            b"glGetStringi" => get_indexed_string as _,
            b"glGetIntegerv" => get_integer as _,
            _ => get_error as _,
        };
        // SAFETY: the loader calls only the four that have their true signatures.
        let mut loader = unsafe { Loader::new(lookup) }.unwrap();
        Command::all().filter(|command| loader.resolve(*command).is_ok()).map(Command::name).collect()
    }
}

struct Xml<'a> {
    versions: Vec<Node<'a, 'a>>,
    extensions: Vec<Node<'a, 'a>>,
    /// Each alias, with the name that it stands for.
    main_names: BTreeMap<&'a str, &'a str>,
}

fn children<'a>(node: Node<'a, 'a>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.children().filter(move |child| child.has_tag_name(tag))
}

fn name<'a>(node: Node<'a, 'a>) -> &'a str {
    node.attribute("name").unwrap()
}

impl<'a> Xml<'a> {
    fn new(root: Node<'a, 'a>) -> Self {
        let commands = || children(root, "commands").flat_map(|list| children(list, "command"));
        let own_name =
            |command| children(children(command, "proto").next().unwrap(), "name").next().unwrap().text().unwrap();
        let odd: Names = commands()
            .filter(|it| it.descendants().any(|part| part.text() == Some(UNALIASED_TYPE)))
            .map(own_name)
            .collect();
        let main_name = |command| {
            let added = ADDED_ALIASES
                .iter()
                .find_map(|(suffix, names)| own_name(command).strip_suffix(suffix).filter(|it| names.contains(it)));
            Some((own_name(command), children(command, "alias").next().map(name).or(added)?))
        };
        Self {
            versions: children(root, "feature").filter(|version| version.attribute("api") != Some("glsc2")).collect(),
            extensions: children(root, "extensions").flat_map(|list| children(list, "extension")).collect(),
            main_names: commands()
                .filter_map(main_name)
                .filter(|(alias, main)| !odd.contains(alias) && !odd.contains(main))
                .collect(),
        }
    }

    fn expected(&self, context: Advertiser<'a>) -> Names<'a> {
        let applies = |block: &Node<'_, '_>| {
            block.attribute("api").is_none_or(|it| it == context.api)
                && block.attribute("profile").is_none_or(|it| it == context.profile)
        };
        let of_api = self.versions.iter().copied().filter(|it| it.attribute("api") == Some(context.api));
        let mut advertised = Names::from([context.extension]);
        let mut names = Names::new();
        for version in of_api.filter(|it| it.attribute("number").unwrap() <= context.number) {
            advertised.insert(name(version));
            let commands =
                |tag| children(version, tag).filter(applies).flat_map(|block| children(block, "command")).map(name);
            names.extend(commands("require"));
            commands("remove").for_each(|removed| _ = names.remove(removed));
        }
        let is_met = |list: &[(&str, &[&str])], key| {
            list.iter().filter(|it| Some(it.0) == key).all(|(_, any)| any.iter().any(|it| advertised.contains(it)))
        };
        let blocks = self
            .extensions
            .iter()
            .filter(|it| name(**it) == context.extension)
            .flat_map(|it| children(*it, "require"))
            .filter(applies);
        let added = blocks
            .filter(|block| is_met(COMMENTED_CONDITIONS, block.attribute("comment")))
            .flat_map(|block| children(block, "command"))
            .map(name);
        let (alone, shared): (Names, Names) = added
            .filter(|it| is_met(CONDITIONS, Some(it)))
            .partition(|it| OWN_NAME_ONLY.contains(&(context.extension, it)));
        let mains: Names = names.iter().chain(&shared).map(|it| *self.main_names.get(it).unwrap_or(it)).collect();
        let aliases = self.main_names.iter().filter(|(_, main)| mains.contains(*main)).map(|(alias, _)| *alias);
        aliases.chain(mains.iter().copied()).chain(alone).collect()
    }

    fn assert_confirms_exactly(&self, context: Advertiser<'a>) {
        let expected = self.expected(context);
        let confirmed = context.confirmed();
        let missing: Vec<_> = expected.difference(&confirmed).collect();
        let extra: Vec<_> = confirmed.difference(&expected).collect();
        assert!(
            missing.is_empty() && extra.is_empty() && expected.len() > 100,
            "{context:?} lacks {missing:?}, and wrongly has {extra:?}"
        );
    }
}

#[test]
fn each_version_profile_and_extension_confirms_exactly_its_commands_and_their_aliases() {
    let text = std::fs::read_to_string(crate::wheel::REGISTRY.fetch().unwrap().join("gl.xml")).unwrap();
    let document = Document::parse(&text).unwrap();
    let xml = Xml::new(document.root_element());
    let mut count = 0;
    for version in &xml.versions {
        let api = version.attribute("api").unwrap();
        let number = version.attribute("number").unwrap();
        let profiles: &[_] = match api {
            "gl" if number >= "3.2" => &["core", "compatibility"],
            "gl" => &["compatibility"],
            _ => &["common"],
        };
        // 3.1 has no profiles, and keeps what was removed only with this extension.
        let extension = if (api, number) == ("gl", "3.1") { "GL_ARB_compatibility" } else { "" };
        for profile in profiles {
            xml.assert_confirms_exactly(Advertiser { api, number, profile, extension });
            count += 1;
        }
    }
    for extension in &xml.extensions {
        for supported in extension.attribute("supported").unwrap().split('|') {
            let (api, number, profile) = match supported {
                "gl" => ("gl", "1.0", "compatibility"),
                "glcore" => ("gl", "3.2", "core"),
                "gles1" => ("gles1", "1.0", "common"),
                "gles2" => ("gles2", "2.0", "common"),
                _ => continue,
            };
            xml.assert_confirms_exactly(Advertiser { api, number, profile, extension: name(*extension) });
            count += 1;
        }
    }
    println!("{count} contexts were checked");
    assert!(count > 1000);
}
