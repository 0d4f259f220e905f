import re

from tests.stored import Database


def test_token_prints_one_and_nothing_else_and_names_what_is_wrong(tmp_path):
    site = Database(tmp_path).do("migrate")
    made = site.run("token", "clock", "--service", "--read-only", "--days", "7")
    assert re.fullmatch(r"wr_[0-9a-f]{48}\n", made.stdout + made.stderr)
    faults = {
        ("token", "nobody"): "no account “nobody”",
        ("token", "Clock", "--unit", "9"): "has no unit 9",
        ("token", "clock", "--days", "0"): "from 1 to 730",
        ("token", "a b", "--service"): "valid username",
        ("emergency_link", "clock"): "no account “clock”",
    }
    for command, words in faults.items():
        done = site.run(*command)
        assert (done.returncode, done.stdout, words in done.stderr) == (2, "", True), done.stderr
