//! The rules hold for any settings. `WORLDLOOM_PLAN_CASES=10000` tries more of them.

use worldloom_floorplan::plan;

use crate::{cases, rules};

#[test]
fn random_buildings_keep_every_rule_or_are_refused() {
    let count = std::env::var("WORLDLOOM_PLAN_CASES").map_or(120, |count| count.parse().unwrap());
    let (mut refusals, mut faults) = (Vec::new(), Vec::new());
    for number in 0..count {
        let settings = cases::case(number);
        match plan(&settings, number) {
            Ok(plan) => faults.extend(
                rules::check(&settings, &plan)
                    .err()
                    .map(|fault| format!("case {number}: {fault}")),
            ),
            Err(problem) if problem.to_string().contains("bug") => {
                faults.push(format!("case {number}: {problem}"))
            }
            Err(problem) => refusals.push(format!(
                "case {number} (house: {}): {problem}",
                settings.single_dwelling
            )),
        }
    }
    println!(
        "{}\n{} of {count} were refused",
        refusals.join("\n"),
        refusals.len()
    );
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(refusals.len() as i64 <= count / 10, "too many refusals");
}
