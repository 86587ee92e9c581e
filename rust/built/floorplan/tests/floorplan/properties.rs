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

#[test]
fn a_hall_that_needs_a_window_has_one_beside_the_street_door() {
    let check = |number| {
        let settings = cases::case(number);
        assert!(settings.single_dwelling && settings.room_types[0].needs_window);
        Some(rules::check(&settings, &plan(&settings, number).ok()?))
    };
    let verdicts: Vec<_> = [
        694, 1074, 1388, 2265, 2405, 2591, 2841, 3001, 3339, 3570, 3893, 4128, 5041, 6059, 6185,
        6737, 7423, 7961, 8302, 9593,
    ]
    .into_iter()
    .filter_map(check)
    .collect();
    assert!(
        verdicts.len() >= 15 && verdicts.iter().all(Result::is_ok),
        "{verdicts:?}"
    );
}

#[test]
fn a_room_round_the_corner_from_the_street_door_keeps_its_window() {
    for number in [4932, 5563, 7027, 9162] {
        let settings = cases::case(number);
        let plan = plan(&settings, number).unwrap();
        assert_eq!(rules::check(&settings, &plan), Ok(()), "case {number}");
    }
}
