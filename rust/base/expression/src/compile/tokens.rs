//! Cuts text into words, numbers and signs.

use crate::Mistake;
use worldloom_settings::json::excerpt;

const SIGNS: [&str; 26] = [
    "**", "<=", ">=", "==", "!=", "&&", "||", "+", "-", "*", "/", "%", "^", "<", ">", "!", "?",
    ":", "=", "(", ")", ",", ";", ".", "×", "−",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'t> {
    Word(&'t str),
    Number(f64),
    /// What stands between quotes, with its escapes.
    Quoted(&'t str),
    Sign(&'static str),
    End,
}

pub struct Tokens<'t> {
    text: &'t str,
    /// Each with where it starts and ends. The last is [`Token::End`].
    all: Vec<(Token<'t>, usize, usize)>,
    next: usize,
}

impl<'t> Tokens<'t> {
    pub fn new(text: &'t str, max_length: usize) -> Result<Self, Mistake> {
        if text.len() > max_length {
            let length = text.len();
            let cause = format!("may be at most {max_length} bytes long, but is {length}");
            return Err(Mistake::new(cause));
        }
        let (mut all, mut end) = (Vec::new(), 0);
        loop {
            let start = text.len() - skip_blanks(&text[end..]).len();
            if start == text.len() {
                all.push((Token::End, end, end));
                return Ok(Self { text, all, next: 0 });
            }
            let found = first_token(&text[start..]);
            let (token, length) = found.map_err(|it| Mistake::in_text(text, start, it))?;
            end = start + length;
            all.push((token, start, end));
        }
    }

    pub fn peek(&self, ahead: usize) -> Token<'t> {
        self.all
            .get(self.next + ahead)
            .map_or(Token::End, |it| it.0)
    }

    pub fn take(&mut self) -> Token<'t> {
        let token = self.peek(0);
        self.next += usize::from(token != Token::End);
        token
    }

    /// Takes the next token if it is this sign or word.
    pub fn takes(&mut self, wanted: &str) -> bool {
        let is_next = matches!(self.peek(0), Token::Sign(it) | Token::Word(it) if it == wanted);
        self.next += usize::from(is_next);
        is_next
    }

    pub fn expect(&mut self, wanted: &str) -> Result<(), Mistake> {
        match self.takes(wanted) {
            true => Ok(()),
            false => Err(self.expected(&format!("\"{wanted}\""))),
        }
    }

    pub fn word(&mut self, what: &str) -> Result<&'t str, Mistake> {
        let Token::Word(word) = self.peek(0) else {
            return Err(self.expected(what));
        };
        self.take();
        Ok(word)
    }

    /// Where the next token starts.
    pub fn offset(&self) -> usize {
        self.all[self.next].1
    }

    /// Whether the next token is the first of its line.
    pub fn starts_line(&self) -> bool {
        self.next == 0 || self.text[self.all[self.next - 1].2..self.offset()].contains('\n')
    }

    pub fn expected(&self, what: &str) -> Mistake {
        let found = match self.all[self.next] {
            (Token::End, ..) => "the end".into(),
            (_, start, end) => format!("\"{}\"", excerpt(&self.text[start..end])),
        };
        self.mistake(self.offset(), format!("expected {what}, but found {found}"))
    }

    pub fn mistake(&self, offset: usize, cause: impl std::fmt::Display) -> Mistake {
        Mistake::in_text(self.text, offset, cause)
    }
}

pub fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|it: char| it.is_whitespace() || it == '\u{feff}');
        if !text.starts_with('#') {
            return text;
        }
        text = text.find('\n').map_or("", |end| &text[end..]);
    }
}

/// With its length.
fn first_token(text: &str) -> Result<(Token<'_>, usize), String> {
    let starts_digit = |text: &str| text.starts_with(|it: char| it.is_ascii_digit());
    if starts_digit(text.strip_prefix('.').unwrap_or(text)) {
        return number(text);
    }
    if let Some(quote) = text.chars().next().filter(|it| matches!(it, '"' | '\'')) {
        let mut is_escaped = false;
        let closes = |letter| {
            let was_escaped = is_escaped;
            is_escaped = letter == '\\' && !was_escaped;
            letter == quote && !was_escaped
        };
        let length = text[1..].find(closes).ok_or("this quote is never closed")?;
        return Ok((Token::Quoted(&text[1..][..length]), length + 2));
    }
    match (
        text.find(|it| !is_in_word(it)),
        SIGNS.iter().find(|it| text.starts_with(**it)),
    ) {
        (_, Some(sign)) => {
            let plain = match *sign {
                "×" => "*",
                "−" => "-",
                "**" => "^",
                other => other,
            };
            Ok((Token::Sign(plain), sign.len()))
        }
        (Some(0), _) => Err(format!(
            "{:?} has no meaning here",
            text.chars().next().unwrap_or(' ')
        )),
        (length, _) => {
            let length = length.unwrap_or(text.len());
            Ok((Token::Word(&text[..length]), length))
        }
    }
}

fn number(text: &str) -> Result<(Token<'_>, usize), String> {
    let mut before = ' ';
    let ends = |letter: char| {
        let is_signed = matches!(
            (std::mem::replace(&mut before, letter), letter),
            ('e' | 'E', '+' | '-')
        );
        !(is_in_word(letter) || letter == '.' || is_signed)
    };
    let digits = &text[..text.find(ends).unwrap_or(text.len())];
    match digits.replace('_', "").parse::<f64>() {
        Ok(value) if value.is_finite() => Ok((Token::Number(value), digits.len())),
        Ok(_) => Err(format!("{} is too large", excerpt(digits))),
        Err(_) => Err(format!(
            "\"{}\" is not a number; a product needs its *",
            excerpt(digits)
        )),
    }
}
