//! From the terminal's bytes to keys, however a slow link cuts them up. It has no clock: the reader asks
//! how long to wait, and says when that time has passed.

use std::mem;
use std::time::Duration;

use super::Event;

const ESC: u8 = 0x1b;
const CTRL_C: u8 = 0x03;
/// An Esc that nothing follows for this long is the key.
const ESC_WAIT: Duration = Duration::from_millis(60);
/// The rest of a sequence is still recognised for this long.
const SEQUENCE_WAIT: Duration = Duration::from_secs(1);
const PASTE_END: &[u8] = b"\x1b[201~";
const LONGEST_PASTE: usize = 1 << 20;
const LONGEST_SEQUENCE: usize = 32;

#[derive(Default)]
enum State {
    #[default]
    Ground,
    /// The first bytes of a UTF-8 character.
    Character(Vec<u8>),
    /// `body` is what followed the Esc; `reported` says that the Esc already went out as a key.
    Escape { body: Vec<u8>, reported: bool },
    /// Silence never ends a paste, or its rest would run as keys. After a silence, Ctrl-C does.
    Paste { text: Vec<u8>, stalled: bool },
}

#[derive(Default)]
pub(super) struct Decoder {
    state: State,
    events: Vec<Event>,
}

impl Decoder {
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Event> {
        bytes.iter().for_each(|&byte| self.step(byte));
        mem::take(&mut self.events)
    }

    /// After how long a silence to call `time_out`.
    pub fn patience(&self) -> Option<Duration> {
        match &self.state {
            State::Escape { body, reported: false } if body.is_empty() => Some(ESC_WAIT),
            State::Escape { .. } | State::Paste { stalled: false, .. } => Some(SEQUENCE_WAIT),
            _ => None,
        }
    }

    pub fn time_out(&mut self) -> Vec<Event> {
        match mem::take(&mut self.state) {
            State::Escape { body, reported: false } if body.is_empty() => {
                self.key("esc");
                self.state = State::Escape { body, reported: true };
            }
            State::Escape { body, reported } => self.abandon(&body, reported),
            State::Paste { text, .. } => self.state = State::Paste { text, stalled: true },
            state => self.state = state,
        }
        mem::take(&mut self.events)
    }

    fn key(&mut self, name: impl Into<String>) {
        self.events.push(Event::Key(name.into()));
    }

    fn step(&mut self, byte: u8) {
        match mem::take(&mut self.state) {
            State::Ground => self.plain(byte),
            State::Character(start) if matches!(byte, 0x80..=0xbf) => self.character(start, byte),
            State::Character(_) => self.plain(byte),
            State::Escape { body, reported } => self.escape(body, reported, byte),
            State::Paste { stalled: true, .. } if byte == CTRL_C => self.plain(byte),
            State::Paste { text, .. } => self.paste(text, byte),
        }
    }

    fn plain(&mut self, byte: u8) {
        match byte {
            ESC => self.state = State::Escape { body: Vec::new(), reported: false },
            CTRL_C => self.events.push(Event::Quit),
            b'\r' | b'\n' => self.key("enter"),
            b'\t' => self.key("tab"),
            b' ' => self.key("space"),
            0x08 | 0x7f => self.key("backspace"),
            0..0x20 => self.key(format!("ctrl-{}", char::from(byte + b'@').to_ascii_lowercase())),
            _ => self.character(Vec::new(), byte),
        }
    }

    fn character(&mut self, mut bytes: Vec<u8>, byte: u8) {
        bytes.push(byte);
        match str::from_utf8(&bytes) {
            Ok(text) if !text.contains(char::is_control) => self.key(text),
            Err(error) if error.error_len().is_none() => self.state = State::Character(bytes),
            _ => {}
        }
    }

    fn escape(&mut self, mut body: Vec<u8>, reported: bool, byte: u8) {
        match (body.as_slice(), byte) {
            // The Linux console's function keys are `[[A` to `[[E`; rxvt ends some keys with `$`.
            ([b'[', b'['], b'A'..=b'E') | ([b'[', .., b'0'..=b'9'], b'$') => {}
            ([], b'[' | b'O')
            | ([b'['], b'[')
            | ([b'[', ..], 0x20..=0x3f)
            | ([b'O', ..], b'0'..=b'9' | b';') => {
                if body.len() < LONGEST_SEQUENCE {
                    body.push(byte);
                }
                self.state = State::Escape { body, reported };
            }
            (b"[200", b'~') => self.state = State::Paste { text: Vec::new(), stalled: false },
            ([b'[', parameters @ ..], 0x40..=0x7e)
            | ([b'O', parameters @ ..], b'A'..=b'F' | b'H' | b'M' | b'P'..=b'S' | b'a'..=b'd') => {
                let name = if body == b"O" && byte == b'M' { Some("enter") } else { named(parameters, byte) };
                name.into_iter().for_each(|name| self.key(name));
            }
            _ => {
                self.abandon(&body, reported);
                self.plain(byte);
            }
        }
    }

    /// Esc and one character can be typed. Anything longer is a broken sequence, and is dropped.
    fn abandon(&mut self, body: &[u8], reported: bool) {
        if body.len() <= 1 {
            if !reported {
                self.key("esc");
            }
            body.iter().for_each(|&byte| self.plain(byte));
        }
    }

    fn paste(&mut self, mut text: Vec<u8>, byte: u8) {
        text.push(byte);
        if let Some(pasted) = text.strip_suffix(PASTE_END) {
            let mut pasted = String::from_utf8_lossy(pasted).replace("\r\n", "\n").replace('\r', "\n");
            pasted.retain(|letter| !letter.is_control() || matches!(letter, '\n' | '\t'));
            self.events.push(Event::Paste(pasted));
            return;
        }
        // Past the limit, only enough is kept to see the end.
        if text.len() >= LONGEST_PASTE + PASTE_END.len() {
            text.remove(LONGEST_PASTE);
        }
        self.state = State::Paste { text, stalled: false };
    }
}

/// Modifiers are ignored, so Shift-Down is Down.
fn named(parameters: &[u8], last: u8) -> Option<&'static str> {
    Some(match (parameters.split(|&byte| byte == b';').next()?, last) {
        (_, b'A') => "up",
        (_, b'B') => "down",
        (_, b'C') => "right",
        (_, b'D') => "left",
        (_, b'Z') => "shift-tab",
        (_, b'H') | (b"1" | b"7", b'~') => "home",
        (_, b'F') | (b"4" | b"8", b'~') => "end",
        (b"3", b'~') => "delete",
        (b"5", b'~') => "pgup",
        (b"6", b'~') => "pgdn",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The events for these reads, with one time-out after each.
    fn decode(reads: &[&[u8]]) -> String {
        let mut decoder = Decoder::default();
        let events = reads.iter().flat_map(|read| [decoder.feed(read), decoder.time_out()].concat());
        let name = |event| match event {
            Event::Key(key) => key,
            other => format!("{other:?}"),
        };
        events.map(name).collect::<Vec<_>>().join(" ")
    }

    const SEQUENCES: [(&str, &str); 14] = [
        ("\x1b[A", "up"),
        ("\x1bOB", "down"),
        ("\x1b[1;5C", "right"),
        ("\x1b[6~", "pgdn"),
        ("\x1b[3;2~", "delete"),
        ("\x1b[1~", "home"),
        ("\x1bOF", "end"),
        ("\x1b[Z", "shift-tab"),
        ("\x1bOM", "enter"),
        ("\x1bOP", ""),
        ("\x1b[[A", ""),
        ("\x1b[15~", ""),
        ("\x1b[3$", ""),
        ("\x1b[200~q\r\n\x03é\x1b[201~", "Paste(\"q\\né\")"),
    ];

    #[test]
    fn every_key_of_one_read_is_delivered() {
        assert_eq!(
            decode(&["/aG é日\r\t\x08\x7f\x12\x03".as_bytes()]),
            "/ a G space é 日 enter tab backspace backspace ctrl-r Quit"
        );
    }

    #[test]
    fn a_sequence_is_one_key_wherever_it_is_cut() {
        for (sequence, name) in SEQUENCES {
            assert_eq!(decode(&[format!("{sequence}j").as_bytes()]), format!("{name} j").trim());
            let mut decoder = Decoder::default();
            let one_by_one: Vec<_> = sequence.bytes().flat_map(|byte| decoder.feed(&[byte])).collect();
            assert_eq!(one_by_one, Decoder::default().feed(sequence.as_bytes()));
            assert_eq!(decoder.patience(), None, "an idle reader must not wake");
        }
    }

    #[test]
    fn a_sequence_that_comes_long_after_its_esc_gives_no_letters() {
        for (sequence, name) in SEQUENCES {
            assert_eq!(decode(&[b"\x1b", &sequence.as_bytes()[1..]]), format!("esc {name}").trim());
        }
    }

    #[test]
    fn a_real_esc_keeps_the_key_after_it() {
        assert_eq!(decode(&[b"\x1bq"]), "esc q");
        assert_eq!(decode(&[b"\x1b\x1b\x1b[A\x1b"]), "esc esc up esc");
        assert_eq!(decode(&[b"\x1bOs\x1b["]), "esc O s esc [");
        assert_eq!(decode(&[b"\x1b", b"", b"OA"]), "esc O A");
    }

    #[test]
    fn broken_input_is_dropped_without_the_key_after_it() {
        assert_eq!(decode(&[b"\xe9j\xff\xc2\x9bk\x1b[1;\x03\x1b[12", b"l"]), "j k Quit l");
    }

    #[test]
    fn a_stalled_paste_stays_a_paste_until_ctrl_c() {
        assert_eq!(decode(&[b"\x1b[200~a", b"q\x1b", b"[201~j"]), "Paste(\"aq\") j");
        assert_eq!(decode(&[b"\x1b[200~a", b"\x03"]), "Quit");
    }

    #[test]
    fn a_huge_paste_is_cut_and_still_ends() {
        let bytes = [b"\x1b[200~", &vec![b'q'; LONGEST_PASTE + 99][..], PASTE_END, b"j"].concat();
        let events = Decoder::default().feed(&bytes);
        assert!(events == [Event::Paste("q".repeat(LONGEST_PASTE)), Event::Key("j".into())]);
    }
}
