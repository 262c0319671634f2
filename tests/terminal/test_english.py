from terminal.english import counted, listed


def test_counts_agree_with_their_noun():
    assert [counted(count, "order") for count in (0, 1, 1200)] == ["0 orders", "1 order", "1,200 orders"]


def test_lists_are_joined_and_cut_short():
    assert [listed(names) for names in ("", "A", "AB", "ABC")] == ["nothing", "A", "A or B", "A, B or C"]
    assert listed(range(5), "and", 2) == "0, 1 and 3 more"
