use gl_safe::sys::{Advertises, Command, EntryPoint, Extension, Provider};
use gl_safe::{Capabilities, Context, Error, Feature};

use crate::Subject;
use crate::text::join;

pub enum Question {
    Feature(Feature),
    Command(Command),
    Extension(String),
}

impl Question {
    pub fn new(name: &str, subjects: &[Subject]) -> Result<Self, String> {
        let is_extension = |name: &String| {
            Extension::from_name(name).is_some() || subjects.iter().any(|it| lists(&it.capabilities, name))
        };
        let command =
            || Command::from_name(name).or_else(|| Command::from_name(&format!("gl{name}"))).map(Self::Command);
        let extension = || [name.to_owned(), format!("GL_{name}")].into_iter().find(is_extension).map(Self::Extension);
        let feature = name.parse().ok().map(Self::Feature);
        let subject = feature.or_else(command).or_else(extension);
        subject.ok_or_else(|| {
            format!("{name:?} is no feature (such as compute), command (glDispatchCompute) or extension (GL_KHR_debug)")
        })
    }

    pub fn answer(&self, context: &Context) -> Result<String, Error> {
        let capabilities = context.capabilities();
        let mark = |is_there| if is_there { "advertised    " } else { "not advertised" };
        let (verdict, details): (_, Vec<_>) = match self {
            Self::Feature(feature) => {
                let name = feature.name().unwrap_or_default();
                let ways = feature.alternatives().iter();
                let verdict = match capabilities.require(*feature) {
                    Ok(()) => format!("{name} is supported, by {}", crate::text::providers(capabilities, *feature)),
                    Err(missing) => format!("{name} is not supported: it {}", missing.reason()),
                };
                (
                    verdict,
                    ways.map(|all| {
                        format!("{}  {}", mark(all.iter().all(|it| advertises(capabilities, *it))), join(all))
                    })
                    .collect(),
                )
            }
            Self::Command(command) => {
                let providers = |entry: EntryPoint| [&[entry.provider()], entry.conditions()].concat();
                let is_advertised = |entry: EntryPoint| providers(entry).iter().all(|it| advertises(capabilities, *it));
                let is_of_window_system = ["egl", "glX", "wgl"].iter().any(|prefix| command.name().starts_with(prefix));
                let verdict = match context.resolve(*command)? {
                    _ if is_of_window_system && command.entry_points().any(is_advertised) => {
                        format!("{command} is advertised")
                    }
                    Ok(found) => format!(
                        "{command} is confirmed, as {} from {}",
                        found.entry_point().symbol(),
                        found.entry_point().provider()
                    ),
                    Err(missing) => format!("{command} is not confirmed: {missing}"),
                };
                (
                    verdict,
                    command
                        .entry_points()
                        .map(|it| format!("{}  {} from {}", mark(is_advertised(it)), it.symbol(), join(&providers(it))))
                        .collect(),
                )
            }
            Self::Extension(name) => {
                let verdict = match lists(capabilities, name) {
                    true => format!("{name} is advertised"),
                    false if capabilities.hides_extension(name) => format!("{name} is hidden by the emulation"),
                    false => format!("{name} is not advertised"),
                };
                let provider = Extension::from_name(name).map(Provider::Extension);
                let is_served = |feature: &Feature| {
                    feature.alternatives().iter().flat_map(|all| *all).any(|it| Some(*it) == provider)
                };
                (
                    verdict,
                    Feature::all()
                        .filter(is_served)
                        .filter_map(|it| Some(format!("it can provide {}", it.name()?)))
                        .collect(),
                )
            }
        };
        Ok(details.iter().fold(format!("{capabilities}\n{verdict}\n"), |text, line| text + "  " + line + "\n"))
    }
}

fn advertises(capabilities: &Capabilities, provider: Provider) -> bool {
    capabilities.description().advertises(provider)
        || capabilities.window_system().is_some_and(|it| it.advertises(provider))
}

fn lists(capabilities: &Capabilities, extension: &str) -> bool {
    capabilities.description().extensions().contains_name(extension)
        || capabilities.window_system().is_some_and(|it| it.extensions().contains_name(extension))
}
