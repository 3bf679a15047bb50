//! The names that authors leave undefined because everybody knows what they mean.

/// The usual texts of a customary name.
#[derive(Debug, PartialEq, Eq)]
pub struct Usual {
    pub class: Class,
    pub regex: &'static str,
    /// Texts that read well, for the generator, as a `@pool` lists them.
    pub pool: &'static str,
    /// Its names, in small letters and without what parts their words.
    names: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// A keyword is never one of its texts.
    Identifier,
    /// A number, a string or the like.
    Value,
    /// One character, from which a grammar spells its own names and numbers.
    Character,
    /// A space or a line end.
    Blank,
}

const fn usual(
    class: Class,
    regex: &'static str,
    pool: &'static str,
    names: &'static str,
) -> Usual {
    Usual {
        class,
        regex,
        pool,
        names,
    }
}

const IDENTIFIER: Usual = usual(
    Class::Identifier,
    "[A-Za-z_][A-Za-z0-9_]*",
    "x,y,z,n,i,a,b,f,sum,total",
    "id ident identifier name variable varname idf idfr ide word identificador identificateur \
     identificatore bezeichner идентификатор 标识符",
);
const INTEGER: Usual = usual(
    Class::Value,
    "[0-9]+",
    "0..9,10,42",
    "integer int natural nat numeral digits unsignedinteger cint entero entier inteiro \
     ganzzahl 整数 无符号整数",
);

static USUAL: [Usual; 18] = [
    IDENTIFIER,
    INTEGER,
    usual(
        Class::Value,
        r"[0-9]+(\.[0-9]+)?",
        "0..9,10,42",
        "number num numeric constant literal decimal numero número zahl число",
    ),
    usual(
        Class::Value,
        r"[0-9]+\.[0-9]+([eE][+\-]?[0-9]+)?",
        "0.5,1.0,2.5,3.14",
        "real float double floating floatingpoint",
    ),
    usual(
        Class::Value,
        r#""([^"\\\n]|\\.)*""#,
        r#""a","hi","red","yes""#,
        "string str",
    ),
    usual(
        Class::Value,
        r"'([^'\\\n]|\\.)'",
        "'a','b','x','0'",
        "charlit charliteral charconst charconstant characterliteral characterconstant",
    ),
    usual(Class::Value, "true|false", "", "bool boolean"),
    usual(
        Class::Character,
        "[0-9]",
        "",
        "digit decimaldigit unicodedigit",
    ),
    usual(Class::Character, "[1-9]", "", "nonzerodigit"),
    usual(Class::Character, "[0-9A-Fa-f]", "", "hex hexdigit hexdig"),
    usual(
        Class::Character,
        "[A-Za-z]",
        "",
        "letter alpha unicodeletter",
    ),
    usual(
        Class::Character,
        "[a-z]",
        "",
        "lower lowercase lowercaseletter smallletter",
    ),
    usual(
        Class::Character,
        "[A-Z]",
        "",
        "upper uppercase uppercaseletter capital capitalletter",
    ),
    usual(
        Class::Character,
        "[A-Za-z0-9]",
        "",
        "alnum alphanum alphanumeric",
    ),
    // Such a name nearly always stands between quotes, which must be able to end it.
    usual(
        Class::Character,
        r#"[^"'\\\n\r]"#,
        "",
        "char character anychar anycharacter unicodechar",
    ),
    usual(
        Class::Blank,
        r"\r?\n",
        "",
        "newline nl eol endofline linefeed lf cr crlf",
    ),
    usual(Class::Blank, " ", "", "space sp blank"),
    usual(Class::Blank, r"[ \t\r\n]+", "", "whitespace ws"),
];

/// What may follow a customary name, as in `INT_LITERAL` and `stringConstant`.
const SUFFIXES: [&str; 9] = [
    "literal", "lit", "constant", "const", "value", "val", "number", "num", "token",
];
/// What may precede one, as in `T_NUM`.
const PREFIXES: [&str; 7] = ["t", "tk", "tok", "token", "lit", "a", "an"];
/// What may precede `char`, and leave it nearly any character.
const ANY_CHARACTER: [&str; 7] = [
    "printable",
    "ascii",
    "graphic",
    "visible",
    "valid",
    "source",
    "string",
];
/// Customary names that are also the keywords of types, or of declarations.
const ALSO_KEYWORDS: [&str; 16] = [
    "bool",
    "boolean",
    "int",
    "integer",
    "real",
    "float",
    "double",
    "string",
    "str",
    "char",
    "character",
    "decimal",
    "numeric",
    "constant",
    "natural",
    "variable",
];

/// The words of `TYPE_ID`, `typeId` or `type id`, in small letters.
pub fn words(name: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut previous = ' ';
    for c in name.chars() {
        if !c.is_alphanumeric() || c.is_uppercase() && previous.is_lowercase() {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| c.is_alphanumeric()) {
            word.extend(c.to_lowercase());
        }
        previous = c;
    }
    words.retain(|word| !word.is_empty());
    words
}

fn named(name: &str) -> Option<&'static Usual> {
    USUAL
        .iter()
        .find(|usual| usual.names.split(' ').any(|own| own == name))
}

/// The usual texts of `name`, if it is customary.
pub fn usual_texts(name: &str) -> Option<&'static Usual> {
    let words = words(name);
    let words = match &words[..] {
        [prefix, rest @ ..] if !rest.is_empty() && PREFIXES.contains(&prefix.as_str()) => rest,
        all => all,
    };
    let words = match words {
        [rest @ .., suffix] if !rest.is_empty() && PREFIXES[..4].contains(&suffix.as_str()) => rest,
        all => all,
    };
    let joined = words.concat();
    let without_suffix = || {
        let stems = SUFFIXES
            .iter()
            .filter_map(|suffix| joined.strip_suffix(suffix));
        stems
            .filter_map(named)
            .find(|usual| matches!(usual.class, Class::Identifier | Class::Value))
    };
    let by_last_word = || match words.last()?.as_str() {
        "id" | "ident" | "identifier" | "name" => named("id"),
        "num" | "number" => named("integer"),
        "string" => named("string"),
        "char" | "character" if ANY_CHARACTER.contains(&words[0].as_str()) => named("char"),
        _ => None,
    };
    named(&joined).or_else(without_suffix).or_else(by_last_word)
}

/// The usual texts that prose such as `any letter` asks for, by its last customary word.
pub fn usual_texts_of_prose(prose: &str) -> Option<&'static Usual> {
    let words = words(prose);
    let described = words
        .split(|word| matches!(word.as_str(), "except" | "but" | "not" | "other"))
        .next()?;
    let singular = |word: &String| named(word).or_else(|| named(word.strip_suffix('s')?));
    if described.concat().contains("whitespace") && !described.contains(&"non".to_owned()) {
        return named("whitespace");
    }
    let is_of_case = |case: &str| described.concat().contains(case);
    match described.iter().rev().find_map(singular)? {
        usual if usual.class != Class::Character || is_of_case("digit") => Some(usual),
        _ if is_of_case("lowercase") && !is_of_case("upper") => named("lower"),
        _ if is_of_case("uppercase") && !is_of_case("lower") => named("upper"),
        usual => Some(usual),
    }
}

/// The usual texts of any one character.
pub fn any_character() -> Option<&'static Usual> {
    named("char")
}

pub fn is_customary(name: &str) -> bool {
    usual_texts(name).is_some()
}

/// Whether `name` could as well be a keyword, as `integer` is in `type ::= integer | real`.
pub fn is_also_keyword(name: &str) -> bool {
    let mut words = words(name);
    words.retain(|word| !PREFIXES.contains(&word.as_str()));
    matches!(&words[..], [only] if ALSO_KEYWORDS.contains(&only.as_str()))
}

/// Whether a bare word among bare keywords is still sure to be a token, as `id` and `int_literal`
/// are.
pub fn is_never_keyword(name: &str) -> bool {
    const PLAIN: [&str; 7] = [
        "id",
        "ident",
        "identifier",
        "num",
        "number",
        "digit",
        "letter",
    ];
    let is_compound = words(name).len() > 1
        || SUFFIXES[..4]
            .iter()
            .any(|suffix| name.len() > suffix.len() && name.ends_with(suffix));
    is_customary(name)
        && (is_compound || PLAIN.iter().any(|plain| plain.eq_ignore_ascii_case(name)))
}
