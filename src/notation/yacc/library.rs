//! Menhir's standard library, which every file may use or redefine.

/// Its rules without their values, which leaves several of them alike.
pub const LIBRARY: &str = "%%
    option(x): {} | x
    boption(x): {} | x
    loption(x): {} | x
    list(x): {} | x list(x)
    nonempty_list(x): x | x nonempty_list(x)
    separated_nonempty_list(s, x): x | x s separated_nonempty_list(s, x)
    midrule(x): x
    embedded(x): x
    %inline separated_list(s, x): loption(separated_nonempty_list(s, x))
    %inline ioption(x): {} | x
    %inline endrule(x): x
    %inline anonymous(x): x
    %inline rev(x): x
    %inline flatten(x): x
    %inline append(x, y): x y
    %inline pair(x, y): x y
    %inline preceded(x, y): x y
    %inline terminated(x, y): x y
    %inline separated_pair(x, s, y): x s y
    %inline delimited(l, x, r): l x r";
