//! Step one: the XML as plain data, with nothing derived.

mod c;

use anyhow::{Context, Result, ensure};
use roxmltree::Node;

pub use c::{CType, Signature, TypeDefinition, Variable};

pub struct Document {
    pub types: Vec<TypeDefinition>,
    pub constants: Vec<Constant>,
    pub commands: Vec<Command>,
    pub versions: Vec<CoreVersion>,
    pub extensions: Vec<Extension>,
}

pub struct Constant {
    pub name: String,
    /// A C expression.
    pub value: String,
    /// The C literal's suffix, such as `ull`.
    pub suffix: Option<String>,
    pub is_bit: bool,
    pub api: Option<String>,
}

pub struct Command {
    pub name: String,
    pub signature: Signature,
    pub alias: Option<String>,
}

/// A `<feature>`.
pub struct CoreVersion {
    pub name: String,
    pub api: String,
    pub number: (u8, u8),
    pub requires: Vec<Block>,
    pub removes: Vec<Block>,
}

pub struct Extension {
    pub name: String,
    pub supported: Vec<String>,
    pub requires: Vec<Block>,
}

/// A `<require>` or a `<remove>`.
pub struct Block {
    pub api: Option<String>,
    pub profile: Option<String>,
    pub comment: Option<String>,
    pub commands: Vec<String>,
}

pub fn document(xml: &str) -> Result<Document> {
    let tree = roxmltree::Document::parse(xml.trim_start_matches('\u{feff}'))?;
    let root = tree.root_element();
    ensure!(root.has_tag_name("registry"), "the root element is <{}>, not <registry>", root.tag_name().name());
    let grouped = |group, item| children(root, group).flat_map(move |node| children(node, item));
    Ok(Document {
        types: grouped("types", "type").filter_map(|node| type_definition(node).transpose()).collect::<Result<_>>()?,
        constants: grouped("enums", "enum").map(constant).collect::<Result<_>>()?,
        commands: grouped("commands", "command").map(command).collect::<Result<_>>()?,
        versions: children(root, "feature").map(core_version).collect::<Result<_>>()?,
        extensions: grouped("extensions", "extension").map(extension).collect::<Result<_>>()?,
    })
}

fn type_definition(node: Node) -> Result<Option<TypeDefinition>> {
    let text = text(node);
    c::type_definition(&text).with_context(|| format!("cannot read the type `{text}`"))
}

fn constant(node: Node) -> Result<Constant> {
    Ok(Constant {
        name: required(node, "name")?,
        value: required(node, "value")?,
        suffix: optional(node, "type"),
        is_bit: node.parent().and_then(|group| group.attribute("type")) == Some("bitmask"),
        api: optional(node, "api"),
    })
}

fn command(node: Node) -> Result<Command> {
    let prototype = c::variable(&text(children(node, "proto").next().context("a <command> has no <proto>")?))?;
    let parameters = children(node, "param").map(|node| c::parameter(&text(node))).collect::<Result<_>>()?;
    Ok(Command {
        name: prototype.name,
        signature: Signature { result: prototype.c_type, parameters },
        alias: children(node, "alias").next().map(|alias| required(alias, "name")).transpose()?,
    })
}

fn core_version(node: Node) -> Result<CoreVersion> {
    let number = required(node, "number")?;
    let (major, minor) = number.split_once('.').with_context(|| format!("`{number}` is not a version"))?;
    Ok(CoreVersion {
        name: required(node, "name")?,
        api: required(node, "api")?,
        number: (major.parse()?, minor.parse()?),
        requires: blocks(node, "require")?,
        removes: blocks(node, "remove")?,
    })
}

fn extension(node: Node) -> Result<Extension> {
    Ok(Extension {
        name: required(node, "name")?,
        supported: required(node, "supported")?.split('|').map(str::to_owned).collect(),
        requires: blocks(node, "require")?,
    })
}

fn blocks(parent: Node, tag: &'static str) -> Result<Vec<Block>> {
    let block = |node| {
        Ok(Block {
            api: optional(node, "api"),
            profile: optional(node, "profile"),
            comment: optional(node, "comment"),
            commands: children(node, "command").map(|command| required(command, "name")).collect::<Result<_>>()?,
        })
    };
    children(parent, tag).map(block).collect()
}

fn children<'a, 'xml>(node: Node<'a, 'xml>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'xml>> {
    node.children().filter(move |child| child.has_tag_name(tag))
}

fn text(node: Node) -> String {
    node.descendants().filter(Node::is_text).filter_map(|node| node.text()).collect()
}

fn optional(node: Node, attribute: &str) -> Option<String> {
    node.attribute(attribute).map(str::to_owned)
}

fn required(node: Node, attribute: &str) -> Result<String> {
    optional(node, attribute).with_context(|| {
        let line = node.document().text_pos_at(node.range().start).row;
        format!("the <{}> on line {line} has no `{attribute}`", node.tag_name().name())
    })
}
