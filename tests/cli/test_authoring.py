from kitei.files import data_folder

UNTIDY = 'document d "題"\nprovision p input x:mm'
TIDY = 'document d\n  "題"\n\nprovision p\n\n  input x : mm\n'


def test_fmt_checks_then_writes_and_keeps_windows_line_ends(command, tmp_path):
    file = tmp_path / "d.kitei"
    file.write_bytes(before := UNTIDY.replace("\n", "\r\n").encode("cp932"))
    checked = command("fmt", "--check", ".")
    assert (checked.returncode, file.read_bytes()) == (
        1,
        before,
    ) and "would change: d.kitei" in checked.stdout
    assert command("fmt", "--library", ".").returncode == 0
    assert file.read_bytes() == TIDY.replace("\n", "\r\n").encode()
    assert command("fmt", "--check", "d.kitei", "--lang", "ja").returncode == 0


def test_fmt_leaves_a_file_with_a_mistake_alone_and_does_the_others(command, tmp_path):
    (tmp_path / "a.kitei").write_text("let x = = 1")
    (tmp_path / "d.kitei").write_text(UNTIDY, "utf-8")
    refused = command("fmt", ".")
    assert refused.returncode == 2 and "a.kitei:1:9" in refused.stderr
    assert [(tmp_path / name).read_text("utf-8") for name in ("a.kitei", "d.kitei")] == ["let x = = 1", TIDY]


def test_fmt_never_rewrites_the_bundled_library_unasked(command):
    assert command("fmt").returncode == 2
    assert "bundled documents" in command("lint").stdout


def test_lint_points_at_the_place(command, tmp_path):
    (tmp_path / "d.kitei").write_text(TIDY, "utf-8")
    shown = command("lint")
    assert shown.returncode == 1
    assert "warning: nothing reads the input `x`\n  --> d.kitei:6:9\n   6 |   input x : mm\n" in shown.stdout
    assert "警告 6 件" in command("lint", "--library", ".", "--lang", "ja").stdout


def test_lint_of_one_file_reads_the_rest_of_its_document(command):
    shown = command("lint", data_folder("provisions") / "tabata" / "bundled_bond.kitei")
    assert (shown.returncode, shown.stdout) == (0, "No warnings in 1 document.\n")
