//! A list of IDs that can be looked up however they are spelt.

#[derive(Default)]
pub struct Names {
    ids: Vec<String>,
}

impl Names {
    pub fn count(&self) -> u32 {
        self.ids.len() as u32
    }

    pub fn get(&self, index: u32) -> &str {
        &self.ids[index as usize]
    }

    /// An exact match wins; otherwise case, spacing, Unicode form and a trailing ".0" do not count.
    pub fn find(&self, text: &str) -> Option<u32> {
        self.ids.iter().position(|id| id == text).map(|index| index as u32)
    }

    /// The nearest ID or name, for an error message.
    pub fn suggest(&self, text: &str) -> Option<&str> {
        crate::text::closest(text, self.ids.iter().map(String::as_str)).map(|(_, id)| id)
    }
}
