//! Fits the names of all tabs into one row, however narrow the pane is.
//!
//! ```text
//!  Trace [Chart] Analysis  Tests ✗1/2  Samples
//!  Trace [Chart] Analysis Tests✗ Samples
//!  Trace [Chart] Ana… Tests✗ Sam…
//! ```

use crate::source::words::clipped;
use crate::workbench::paint::width;

/// A name is cut to the first of these lengths, and if that is not enough, to the next.
const CUT_LENGTHS: [usize; 2] = [4, 2];

pub struct TabName {
    pub full: String,
    pub short: String,
}

/// A label for each tab, with the spaces around it. That of the tab in front is never cut.
pub fn labels(names: &[TabName], front: usize, columns: usize) -> Vec<String> {
    let label = |(at, name): (usize, &TabName)| match at == front {
        true => format!("[{}]", name.full),
        false => format!(" {} ", name.full),
    };
    let roomy: Vec<String> = names.iter().enumerate().map(label).collect();
    if total_width(&roomy) <= columns {
        return roomy;
    }
    let mut labels: Vec<String> = names.iter().map(|name| name.short.clone()).collect();
    labels[front] = format!("[{}]", labels[front]);
    let gaps = labels.len() - 1;
    cut(&mut labels, front, columns.saturating_sub(gaps));
    for label in &mut labels[..gaps] {
        label.push(' ');
    }
    if front != 0 && total_width(&labels) < columns {
        labels[0].insert(0, ' ');
    }
    if front != gaps && total_width(&labels) < columns {
        labels[gaps].push(' ');
    }
    labels
}

/// Cuts as few names as it takes, the longest first.
fn cut(names: &mut [String], front: usize, columns: usize) {
    let mut others: Vec<usize> = (0..names.len()).filter(|at| *at != front).collect();
    others.sort_by_key(|at| names[*at].chars().filter(|c| c.is_alphabetic()).count());
    for length in CUT_LENGTHS {
        for &at in others.iter().rev() {
            if total_width(names) > columns {
                names[at] = shortened(&names[at], length);
            }
        }
    }
}

/// A sign at the end of a name stays.
fn shortened(name: &str, length: usize) -> String {
    let word = name.trim_end_matches(|c: char| !c.is_alphabetic() && c != '…');
    clipped(word, length) + &name[word.len()..]
}

fn total_width(labels: &[String]) -> usize {
    labels.iter().map(|label| width(label)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn six_tabs_fit_a_pane_of_forty_columns_whichever_is_in_front() {
        let words = ["Trace", "Chart", "Value", "Analysis", "Tests✗", "Samples"];
        let names = words.map(|word| TabName {
            full: word.to_owned(),
            short: word.to_owned(),
        });
        for (front, word) in words.iter().enumerate() {
            let bar = labels(&names, front, 38).concat();
            assert!(width(&bar) <= 38, "{bar}");
            assert!(bar.contains(&format!("[{word}]")), "{bar}");
            assert!(words.iter().all(|word| bar.contains(&word[..3])), "{bar}");
        }
    }
}
