//! Reads an expression, and builds its operations on the way.
//!
//! ```text
//! text    = { name "=" choice [";"] } choice
//! choice  = sum ["?" choice ":" choice | "if" sum "else" choice]
//! sum     = operands joined by  or,  and,  < <= > >= == !=,  + -,  * / %  (loosest first)
//! operand = ("-" | "+" | "!") operand | "not" sum | atom ["^" operand]
//! atom    = number | "(" choice ")" | name ["(" arguments ")"] ["." output]
//! ```
//!
//! A line break means nothing, so that a long expression can be broken anywhere.

use super::{Binary, Scope, Term, Token, Tokens, Values, check_name};
use crate::functions::{self, Argument, Function, PortKind};
use crate::mistake::unknown;
use crate::{Mistake, Parameter};

const MAX_LENGTH: usize = 16_384;
const MAX_DEPTH: usize = 64;
/// The rank of comparisons.
const COMPARING: u8 = 3;

pub fn lower_text<'a>(text: &'a str, scope: Scope<'a>) -> Result<Term<'a>, Mistake> {
    let tokens = Tokens::new(text, MAX_LENGTH)?;
    Parser {
        tokens,
        scope,
        depth: 0,
    }
    .whole()
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    scope: Scope<'a>,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn whole(&mut self) -> Result<Term<'a>, Mistake> {
        while let (Token::Word(name), Token::Sign("=")) = (self.tokens.peek(0), self.tokens.peek(1))
        {
            self.here(check_name(name))?;
            self.tokens.take();
            self.tokens.take();
            let values = self.choice()?;
            self.scope.names.insert(name, values);
            if !(self.tokens.takes(";") || self.tokens.starts_line())
                || self.tokens.peek(0) == Token::End
            {
                return Err(self.tokens.expected(match self.tokens.peek(0) {
                    Token::End => "a last line with the result (a line that starts with a sign goes on from the one above, unless that ends with ;)",
                    _ => "an operator or a new line",
                }));
            }
        }
        let result = self.number()?;
        self.tokens.takes(";");
        match self.tokens.peek(0) {
            Token::End => self.here(self.scope.builder.step()).map(|()| result),
            _ => Err(self.tokens.expected("an operator or the end")),
        }
    }

    fn number(&mut self) -> Result<Term<'a>, Mistake> {
        self.single(Self::choice)
    }

    fn single(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<Values<'a>, Mistake>,
    ) -> Result<Term<'a>, Mistake> {
        let start = self.tokens.offset();
        let values = read(self)?;
        self.only(&values, start)
    }

    fn only(&self, values: &Values<'a>, start: usize) -> Result<Term<'a>, Mistake> {
        values
            .pick(None)
            .map_err(|it| self.tokens.mistake(start, format!("this {it}")))
    }

    fn deeper<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Mistake>,
    ) -> Result<T, Mistake> {
        if self.depth == MAX_DEPTH {
            return self.here(Err(format!("this is nested more than {MAX_DEPTH} deep")));
        }
        self.depth += 1;
        let read = read(self);
        self.depth -= 1;
        read
    }

    fn choice(&mut self) -> Result<Values<'a>, Mistake> {
        self.deeper(|this| {
            let (start, first) = (this.tokens.offset(), this.sum(1)?);
            let [condition, yes] = if this.tokens.takes("?") {
                let parts = [this.only(&first, start)?, this.number()?];
                this.tokens.expect(":").map(|()| parts)?
            } else if this.tokens.takes("if") {
                let parts = [this.single(|this| this.sum(1))?, this.only(&first, start)?];
                this.tokens.expect("else").map(|()| parts)?
            } else {
                return Ok(first);
            };
            Ok(Values::one(condition.select(yes, this.number()?)))
        })
    }

    /// Operands joined by operators of `least_rank` or above.
    fn sum(&mut self, least_rank: u8) -> Result<Values<'a>, Mistake> {
        let (start, mut left, mut last_rank) = (self.tokens.offset(), self.operand()?, 0);
        while let Some((rank, apply)) =
            operator(self.tokens.peek(0)).filter(|it| it.0 >= least_rank)
        {
            if [rank, last_rank] == [COMPARING; 2] {
                return self.here(Err(
                    "comparisons cannot be chained; join two with and".into()
                ));
            }
            self.tokens.take();
            let right = self.single(|this| this.sum(rank + 1))?;
            (left, last_rank) = (Values::one(apply(self.only(&left, start)?, right)), rank);
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<Values<'a>, Mistake> {
        self.here(self.scope.builder.step())?;
        let inner = |this: &mut Self| this.deeper(|this| this.single(Self::operand));
        Ok(Values::one(if self.tokens.takes("-") {
            -inner(self)?
        } else if self.tokens.takes("+") {
            inner(self)?
        } else if self.tokens.takes("!") {
            inner(self)?.denied()
        } else if self.tokens.takes("not") {
            self.deeper(|this| this.single(|this| this.sum(COMPARING)))?
                .denied()
        } else {
            let (start, base) = (self.tokens.offset(), self.atom()?);
            if !self.tokens.takes("^") {
                return Ok(base);
            }
            self.only(&base, start)?.power(inner(self)?)
        }))
    }

    fn atom(&mut self) -> Result<Values<'a>, Mistake> {
        if let Token::Number(value) = self.tokens.peek(0) {
            self.tokens.take();
            return Ok(Values::one(self.scope.builder.number(value)));
        } else if self.tokens.takes("(") {
            let inner = self.choice()?;
            return self.tokens.expect(")").map(|()| inner);
        }
        let (start, name) = (
            self.tokens.offset(),
            self.tokens.word("a number or a name")?,
        );
        let values = if !self.tokens.starts_line() && self.tokens.takes("(") {
            self.call(name, start)?
        } else {
            self.scope.get(name).map_err(|cause| {
                let is_called = functions::find(name).is_some() || self.table(name).is_some();
                let cause = if is_called {
                    format!("{name} needs ( ) after it")
                } else {
                    cause
                };
                self.tokens.mistake(start, cause)
            })?
        };
        if !self.tokens.takes(".") {
            return Ok(values);
        }
        let (start, output) = (
            self.tokens.offset(),
            self.tokens.word("the name of an output")?,
        );
        let picked = values.pick(Some(output)).map(Values::one);
        picked.map_err(|cause| self.tokens.mistake(start, cause))
    }

    /// The number of arguments that the curve or the picture of this name takes.
    fn table(&self, name: &str) -> Option<usize> {
        match self.scope.parameters.iter().find(|it| it.name() == name)? {
            Parameter::Number(_) => None,
            Parameter::Curve(_) => Some(1),
            Parameter::Image(_) => Some(2),
        }
    }

    fn call(&mut self, name: &'a str, start: usize) -> Result<Values<'a>, Mistake> {
        let called = if let Some(count) = self.table(name) {
            let mut place = vec![self.number()?];
            while place.len() < count {
                self.tokens.expect(",")?;
                place.push(self.number()?);
            }
            self.tokens.expect(")")?;
            self.scope.read(name, &place).map(Values::one)
        } else if let Some(function) = functions::find(name) {
            let arguments = self.arguments(function)?;
            function.call(&self.scope, arguments)
        } else {
            let tables = self.scope.parameters.iter().map(Parameter::name);
            let known = functions::all()
                .map(|it| it.name)
                .chain(tables.filter(|it| self.table(it).is_some()));
            Err(unknown("function", name, known))
        };
        called.map_err(|cause| self.tokens.mistake(start, cause))
    }

    /// One for each port, read up to and with the closing bracket.
    fn arguments(&mut self, function: &Function) -> Result<Vec<Option<Argument<'a>>>, Mistake> {
        let (name, ports) = (function.name, function.ports);
        let (mut given, mut unnamed) = (vec![None; ports.len()], Some(0));
        while !self.tokens.takes(")") {
            let start = self.tokens.offset();
            let index = match (self.tokens.peek(0), self.tokens.peek(1), unnamed) {
                (Token::Word(port), Token::Sign(":" | "="), _) => {
                    let index = self.here(function.port(port))?;
                    self.tokens.take();
                    self.tokens.take();
                    unnamed = None;
                    index
                }
                (.., Some(index)) if index < ports.len() => {
                    unnamed = Some(index + 1);
                    index
                }
                // Any number may be given, so the two so far become one.
                (.., Some(_)) if ["min", "max"].contains(&name) => {
                    let so_far = function
                        .call(&self.scope, given)
                        .and_then(|it| it.pick(None));
                    given = vec![Some(Argument::Term(self.here(so_far)?)), None];
                    1
                }
                (Token::End, ..) => return Err(self.tokens.expected("\")\"")),
                (.., Some(_)) => {
                    return self.here(Err(format!("{name} takes only {}", function.signature())));
                }
                _ => return self.here(Err("this needs its name, as the one before it has".into())),
            };
            let argument = match (ports[index].kind, self.tokens.peek(0)) {
                (PortKind::Choice(_), Token::Word(choice) | Token::Quoted(choice)) => {
                    self.tokens.take();
                    Argument::Text(choice)
                }
                _ => Argument::Term(self.number()?),
            };
            if given[index].replace(argument).is_some() {
                return Err(self
                    .tokens
                    .mistake(start, format!("{} is given twice", ports[index].name)));
            }
            if !self.tokens.takes(",") && self.tokens.peek(0) != Token::Sign(")") {
                return Err(self.tokens.expected("\",\" or \")\""));
            }
        }
        Ok(given)
    }

    /// Places a failure at the next token.
    fn here<T>(&self, result: Result<T, String>) -> Result<T, Mistake> {
        result.map_err(|cause| self.tokens.mistake(self.tokens.offset(), cause))
    }
}

type Apply = for<'a> fn(Term<'a>, Term<'a>) -> Term<'a>;

/// With its rank: a higher one binds more tightly.
fn operator(token: Token) -> Option<(u8, Apply)> {
    let (Token::Sign(sign) | Token::Word(sign)) = token else {
        return None;
    };
    Some(match sign {
        "||" | "or" => (1, |a, b| a.or(b)),
        "&&" | "and" => (2, |a, b| a.and(b)),
        "<" => (COMPARING, |a, b| a.less(b)),
        ">" => (COMPARING, |a, b| b.less(a)),
        "<=" => (COMPARING, |a, b| a.binary(Binary::AtMost, b)),
        ">=" => (COMPARING, |a, b| b.binary(Binary::AtMost, a)),
        "==" => (COMPARING, |a, b| a.binary(Binary::Equal, b)),
        "!=" => (COMPARING, |a, b| a.binary(Binary::Equal, b).denied()),
        "+" => (4, |a, b| a + b),
        "-" => (4, |a, b| a - b),
        "*" => (5, |a, b| a * b),
        "/" => (5, |a, b| a / b),
        "%" => (5, |a, b| a.modulo(b)),
        _ => return None,
    })
}
