from tools.pdf import faults


def test_the_log_is_read_for_all_that_print_can_lose():
    lost = [
        "Overfull \\hbox (31.5pt too wide) detected at line 7\n[]",
        "Missing character: There is no x in font y!",
        "LaTeX Warning: Hyper reference `a' on page 3 undefined on line 9.",
    ]
    harmless = [
        "Overfull \\hbox (0.5pt too wide) in paragraph at lines 1--2\n[]",
        "Underfull \\hbox (badness 10000) in paragraph at lines 3--4\n[]",
    ]
    assert sorted(faults("\n".join(lost + harmless))) == sorted(lost)
