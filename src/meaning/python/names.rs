//! The names that Python keeps for itself.

use crate::meaning::Fault;
use crate::meaning::own_grammar::is_identifier;
use crate::meaning::words::is_among;

const KEYWORDS: &str = "\
    False True and as assert async await break class continue def del elif else except \
    finally for from global if import in is lambda nonlocal not or pass raise return try \
    while with yield";

/// All that is built in, but for the names that [`is_built_in`] knows by their ends.
const BUILT_IN: &str = "\
    abs aiter all anext any ascii bin bool breakpoint bytearray bytes callable chr \
    classmethod compile complex copyright credits delattr dict dir divmod enumerate eval \
    exec exit filter float format frozenset getattr globals hasattr hash help hex id input \
    int isinstance issubclass iter len license list locals map max memoryview min next \
    object oct open ord pow print property quit range repr reversed round set setattr slice \
    sorted staticmethod str sum super tuple type vars zip BaseException BaseExceptionGroup \
    Ellipsis Exception ExceptionGroup GeneratorExit KeyboardInterrupt NotImplemented \
    StopAsyncIteration StopIteration SystemExit";

fn is_built_in(name: &str) -> bool {
    let ends = ["Error", "Warning", "__"];
    is_among(name, BUILT_IN) || ends.iter().any(|end| name.ends_with(end))
}

/// Refuses what cannot name a variable or a function.
pub fn check(text: &str) -> Result<(), Fault> {
    if text == "None" {
        Err(Fault::unsupported("`None` is outside the subset"))
    } else if !is_identifier(text) {
        Err(Fault::unsupported(
            "this is no literal or name of the subset",
        ))
    } else if is_among(text, KEYWORDS) {
        Err(Fault::syntax(format!("`{text}` is a keyword")))
    } else {
        Ok(())
    }
}

/// The fault of a name that no declaration gives a value.
pub fn undeclared(name: &str) -> Fault {
    if is_built_in(name) {
        Fault::unsupported(format!(
            "this use of the built-in `{name}` is outside the subset"
        ))
    } else {
        Fault::run(format!("`{name}` is not defined"))
    }
}
