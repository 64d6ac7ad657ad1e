//! Turns the terminal's bytes into keys, however a slow link cuts them up.
//!
//! The decoder has no clock. Its caller asks how long to wait, and says when that time has passed.

use std::mem;
use std::time::Duration;

use super::event::TerminalEvent;
use super::sequences::{CTRL_C, ESC, SequenceProgress, sequence_progress};

/// An Esc that nothing follows for this long is the key.
const ESC_WAIT: Duration = Duration::from_millis(60);
/// The rest of a sequence is still recognised for this long.
const SEQUENCE_WAIT: Duration = Duration::from_secs(1);
const PASTE_END: &[u8] = b"\x1b[201~";
const LONGEST_PASTE: usize = 1 << 20;
/// The one byte that some terminals send in place of Esc and `[`.
const EIGHT_BIT_CSI: u8 = 0x9b;
const LONGEST_SEQUENCE: usize = 32;

/// What the bytes so far are the beginning of.
#[derive(Default)]
enum DecoderState {
    #[default]
    Idle,
    /// The first bytes of a UTF-8 character.
    Character(Vec<u8>),
    Escape(EscapeSequence),
    /// Silence never ends a paste, or its rest would run as keys. After a silence, Ctrl-C does.
    Paste {
        text: Vec<u8>,
        is_stalled: bool,
    },
}

/// An Esc, which may be a key of its own or the start of a sequence.
#[derive(Default)]
struct EscapeSequence {
    /// The bytes after the Esc.
    body: Vec<u8>,
    /// Whether the Esc has already gone out as a key.
    is_esc_reported: bool,
    /// Whether another Esc came just before it. Some terminals send Alt with an arrow so.
    follows_esc: bool,
}

impl EscapeSequence {
    fn is_unreported_lone_esc(&self) -> bool {
        self.body.is_empty() && !self.is_esc_reported
    }
}

#[derive(Default)]
pub struct KeyDecoder {
    state: DecoderState,
    events: Vec<TerminalEvent>,
}

impl KeyDecoder {
    /// Returns the events that these bytes complete.
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<TerminalEvent> {
        for &byte in bytes {
            self.read_byte(byte);
        }
        mem::take(&mut self.events)
    }

    /// After how long a silence to call `on_silence`, if at all.
    pub fn timeout(&self) -> Option<Duration> {
        match &self.state {
            DecoderState::Escape(sequence) if sequence.is_unreported_lone_esc() => Some(ESC_WAIT),
            DecoderState::Escape(_) | DecoderState::Paste { is_stalled: false, .. } => Some(SEQUENCE_WAIT),
            _ => None,
        }
    }

    /// Returns the events that a silence completes.
    pub fn on_silence(&mut self) -> Vec<TerminalEvent> {
        match mem::take(&mut self.state) {
            DecoderState::Escape(sequence) if sequence.is_unreported_lone_esc() => {
                self.report_earlier_esc(&sequence);
                self.emit_key("esc");
                self.state =
                    DecoderState::Escape(EscapeSequence { is_esc_reported: true, ..Default::default() });
            }
            DecoderState::Escape(sequence) => self.abandon(&sequence),
            DecoderState::Paste { text, .. } => self.state = DecoderState::Paste { text, is_stalled: true },
            unchanged => self.state = unchanged,
        }
        mem::take(&mut self.events)
    }

    fn emit_key(&mut self, name: impl Into<String>) {
        self.events.push(TerminalEvent::Key(name.into()));
    }

    fn read_byte(&mut self, byte: u8) {
        match mem::take(&mut self.state) {
            DecoderState::Idle => self.read_first_byte(byte),
            DecoderState::Character(start) if is_utf8_continuation(byte) => {
                self.extend_character(start, byte)
            }
            DecoderState::Character(_) => self.read_first_byte(byte),
            DecoderState::Escape(sequence) => self.extend_sequence(sequence, byte),
            DecoderState::Paste { is_stalled: true, .. } if byte == CTRL_C => self.read_first_byte(byte),
            DecoderState::Paste { text, .. } => self.extend_paste(text, byte),
        }
    }

    fn read_first_byte(&mut self, byte: u8) {
        match byte {
            ESC => self.state = DecoderState::Escape(EscapeSequence::default()),
            EIGHT_BIT_CSI => {
                self.state = DecoderState::Escape(EscapeSequence { body: vec![b'['], ..Default::default() });
            }
            CTRL_C => self.events.push(TerminalEvent::Quit),
            b'\r' | b'\n' => self.emit_key("enter"),
            b'\t' => self.emit_key("tab"),
            b' ' => self.emit_key("space"),
            0x08 | 0x7f => self.emit_key("backspace"),
            0..0x20 => self.emit_key(format!("ctrl-{}", char::from(byte + b'@').to_ascii_lowercase())),
            _ => self.extend_character(Vec::new(), byte),
        }
    }

    /// Invalid UTF-8 and control characters are dropped.
    fn extend_character(&mut self, mut bytes: Vec<u8>, byte: u8) {
        bytes.push(byte);
        match str::from_utf8(&bytes) {
            Ok(text) if !text.contains(char::is_control) => self.emit_key(text),
            Err(error) if error.error_len().is_none() => self.state = DecoderState::Character(bytes),
            _ => {}
        }
    }

    fn extend_sequence(&mut self, mut sequence: EscapeSequence, byte: u8) {
        if sequence.is_unreported_lone_esc() && !matches!(byte, b'[' | b'O') {
            self.report_earlier_esc(&sequence);
        }
        if sequence.is_unreported_lone_esc() && byte == ESC {
            self.state = DecoderState::Escape(EscapeSequence { follows_esc: true, ..Default::default() });
            return;
        }
        match sequence_progress(&sequence.body, byte, sequence.is_esc_reported) {
            SequenceProgress::Continues => {
                // Past the limit, only the latest byte is kept, to see the end.
                sequence.body.truncate(LONGEST_SEQUENCE);
                sequence.body.push(byte);
                self.state = DecoderState::Escape(sequence);
            }
            SequenceProgress::StartsPaste => {
                self.state = DecoderState::Paste { text: Vec::new(), is_stalled: false };
            }
            SequenceProgress::Ends(event) => self.events.extend(event.filter(|_| !sequence.follows_esc)),
            SequenceProgress::Breaks => {
                self.abandon(&sequence);
                self.read_first_byte(byte);
            }
        }
    }

    fn report_earlier_esc(&mut self, sequence: &EscapeSequence) {
        if sequence.follows_esc {
            self.emit_key("esc");
        }
    }

    /// One character that came well after its Esc was typed, and becomes a key. Anything else is a broken
    /// sequence or a key with Alt, and is dropped.
    fn abandon(&mut self, sequence: &EscapeSequence) {
        match sequence.body[..] {
            [] if !sequence.is_esc_reported => self.emit_key("esc"),
            [byte] if sequence.is_esc_reported => self.read_first_byte(byte),
            _ => {}
        }
    }

    fn extend_paste(&mut self, mut text: Vec<u8>, byte: u8) {
        text.push(byte);
        if let Some(pasted) = text.strip_suffix(PASTE_END) {
            self.events.push(TerminalEvent::Paste(clean_paste(pasted)));
            return;
        }

        // Past the limit, only enough is kept to see the end.
        if text.len() >= LONGEST_PASTE + PASTE_END.len() {
            text.remove(LONGEST_PASTE);
        }
        self.state = DecoderState::Paste { text, is_stalled: false };
    }
}

fn is_utf8_continuation(byte: u8) -> bool {
    matches!(byte, 0x80..=0xbf)
}

fn clean_paste(bytes: &[u8]) -> String {
    let mut text = String::from_utf8_lossy(bytes).replace("\r\n", "\n").replace('\r', "\n");
    text.retain(|character| !character.is_control() || matches!(character, '\n' | '\t'));
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The names of the events for these reads, with a silence after each read.
    fn decode(reads: &[&[u8]]) -> String {
        let mut decoder = KeyDecoder::default();
        let mut events = Vec::new();
        for read in reads {
            events.extend(decoder.feed(read));
            events.extend(decoder.on_silence());
        }
        events.into_iter().map(event_name).collect::<Vec<_>>().join(" ")
    }

    fn event_name(event: TerminalEvent) -> String {
        match event {
            TerminalEvent::Key(key) => key,
            other => format!("{other:?}"),
        }
    }

    /// Each escape sequence with the name of its event, which is empty for a key that the app ignores.
    const SEQUENCES: [(&str, &str); 21] = [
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
        ("\x1bOt", "4"),
        ("\x1bOX", ""),
        ("\x1b[?6A", ""),
        ("\x1b]11;rgb:d/d/d\x1b\\", ""),
        ("\x1b[<0;12;5M", "Click(Position { x: 11, y: 4 })"),
        ("\x1b[<0;12;5m", ""),
        ("\x1b[Mapd", "Scroll(1)"),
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
            let mut decoder = KeyDecoder::default();
            let one_by_one: Vec<_> = sequence.bytes().flat_map(|byte| decoder.feed(&[byte])).collect();
            assert_eq!(one_by_one, KeyDecoder::default().feed(sequence.as_bytes()));
            assert_eq!(decoder.timeout(), None, "an idle reader must not wake");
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
        assert_eq!(decode(&[b"\x1b", b"q"]), "esc q");
        assert_eq!(decode(&[b"\x1b\x1b", b"P\r"]), "esc esc P enter");
        assert_eq!(decode(&[b"\x1b", b"O", b"", b"j"]), "esc O j");
        assert_eq!(decode(&[b"\x1b", b"", b"OA"]), "esc O A");
    }

    #[test]
    fn no_key_with_alt_is_a_key() {
        for with_alt in ["d", "b", "O", "[", "P", "é", "\r", "\x7f", "\x1b[A", "P>|xterm(390)\x1b\\"] {
            assert_eq!(decode(&[format!("\x1b{with_alt}").as_bytes(), b"j"]), "j", "{with_alt:?}");
        }
        assert_eq!(decode(&[b"\x9b11~\x1b\x03"]), "esc Quit");
    }

    #[test]
    fn the_linux_console_sends_shift_tab_as_esc_and_tab() {
        assert_eq!(decode(&[b"\x1b\t"]), "shift-tab");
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
        let events = KeyDecoder::default().feed(&bytes);
        assert!(events == [TerminalEvent::Paste("q".repeat(LONGEST_PASTE)), TerminalEvent::Key("j".into())]);
    }
}
