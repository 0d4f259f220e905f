"""The site behind PgBouncer, which gives each transaction whichever connection is free."""

from concurrent.futures import ThreadPoolExecutor

from harness.servers import PgBouncer, new_database
from harness.sites import Deployed, connected_to
from tests.roster.conftest import member, url
from tests.running_site import Ward


def test_it_migrates_serves_searches_publishes_and_is_backed_up_and_restored(servers, tmp_path):
    few = {"WARDROSTER_POOLED": "1", "SOLVE_WORKERS": "1", "WARDROSTER_WEB_PROCESSES": "2"}
    with new_database(servers[0]) as database, PgBouncer(database) as pooler, connected_to(database):
        with Deployed(tmp_path / "home", pooler.url, servers[1], **few) as site:
            ward = Ward(site)
            sheets = {ward.nurse(name): ward.url("sheet", member(ward.unit, name)) for name in ("Ana", "Bo", "Cy")}

            def wish(nurse):
                taps = ({"days": {str(ward.period.dates[turn % 3]): {"off": 1 + turn % 2 * 2}}} for turn in range(20))
                return {nurse.send_json(sheets[nurse], tap).status for tap in taps}

            with ThreadPoolExecutor(3) as pool:
                assert list(pool.map(wish, sheets)) == [{200}] * 3
            ward.generate()
            assert ward.finished().status == "optimal"
            ward.head.post(ward.url("publish"), revision=ward.revision).checked()
            assert "Published as version 1" in ward.page()
            assert "Ana" in ward.head.get(f"{url('audit-trail', ward.unit)}?download=csv").checked().text + ward.page()
            site.run("wardroster", "backup", str(tmp_path / "file")).check_returncode()

        assert "Traceback" not in site.log.read_text()
        ward.period.duties.all().delete()
        site.run("wardroster", "restore", "--replace", str(tmp_path / "file")).check_returncode()
        assert ward.period.duties.count() == 7
