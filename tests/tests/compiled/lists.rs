zubr_runtime::include_parser!(lists);

#[test]
fn lists_of_one_type_nest_and_lie_side_by_side() {
    assert_eq!(
        lists::parse("[1, +[2, +(3 4; 5)], 6] [] (7 +[] ; +[8] 9)").unwrap(),
        [vec![1, 14, 6], vec![], vec![8, 9, 7, 0]]
    );
}

#[test]
fn the_elements_of_a_list_can_be_lists() {
    assert_eq!(lists::parse("! A B ! C ! ? # N N # N ?").unwrap(), [vec![65, 66, 67], vec![2, 1]]);
}

#[test]
fn a_list_has_just_the_room_that_it_needs() {
    for length in [1, 2, 5, 1023, 1024, 3000] {
        let numbers = Vec::from_iter((0..length).map(|it| it.to_string())).join(",");
        let rows = lists::parse(&format!("[{numbers}] [1, +[{numbers}]]")).unwrap();
        assert_eq!(rows, [Vec::from_iter(0..length), vec![1, (0..length).sum()]]);
        assert_eq!(rows[0].capacity(), length as usize);
    }
}

#[test]
fn recovery_drops_the_elements_of_the_lists_that_it_leaves() {
    let recovered = lists::parse_recovering("[1, +[2, 3 4 ., 5] <6 7 0 . <8>");
    assert_eq!(recovered.value.unwrap(), [vec![1, 0, 5], vec![], vec![8]]);
}

#[test]
fn a_value_is_read_in_place_across_a_list_of_its_type() {
    assert_eq!(lists::parse("{abcd x y z : e}").unwrap(), [vec![4 + 3 + 5]]);
}
