//! What the environment variables say about the terminal.

use std::env;

/// The value of an environment variable. An empty one counts as unset, as both the locale and
/// `NO_COLOR` require.
pub fn variable(name: &str) -> Option<String> {
    let value = env::var_os(name).filter(|value| !value.is_empty())?;
    Some(value.to_string_lossy().into())
}

/// What the terminal may be sent.
#[derive(Clone, Copy)]
pub struct Capabilities {
    pub colour: bool,
    pub unicode: bool,
}

impl Capabilities {
    pub fn from_environment(variable: impl Fn(&str) -> Option<String>) -> Self {
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(&variable).unwrap_or_default();
        let unicode = locale.to_ascii_lowercase().replace('-', "").contains("utf8");
        Self { colour: variable("NO_COLOR").is_none(), unicode }
    }

    #[cfg(test)]
    pub fn from_variables(variables: &[(&str, &str)]) -> Self {
        Self::from_environment(|wanted| {
            let (_, value) = variables.iter().find(|(name, _)| *name == wanted)?;
            Some(value.to_string())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_locale_variable_that_is_set_decides() {
        assert!(Capabilities::from_variables(&[("LANG", "de_DE.utf8@euro")]).unicode);
        assert!(Capabilities::from_variables(&[("LC_CTYPE", "UTF-8"), ("LANG", "C")]).unicode);
        assert!(!Capabilities::from_variables(&[("LC_ALL", "C"), ("LANG", "en_GB.UTF-8")]).unicode);
        assert!(!Capabilities::from_variables(&[]).unicode);
    }
}
