"""The book's parts, index and bibliography."""

from scripts.publish import bibliography, books

from critval._statistics import STATISTICS
from critval._tables.derived import DERIVED

PARTS = books.contents()
ENTRIES = [entry for entries in PARTS.values() for entry in entries]


def test_every_table_stands_in_one_part_and_the_usual_tests_lead():
    assert sorted(entry.name for entry in ENTRIES) == sorted([*STATISTICS, *DERIVED])
    leading = [entries[0].name for entries in PARTS.values()]
    assert leading[:7] == [
        "signed-rank",
        "mann-whitney",
        "kruskal-wallis",
        "friedman",
        "spearman",
        "runs",
        "ks-one-sample",
    ]


def test_the_bibliography_holds_the_works_cited_and_no_others():
    assert {work for entry in ENTRIES for work in bibliography.citations(entry.source)} == set(bibliography.WORKS)
    for citation, work in bibliography.WORKS.items():
        assert all(word in work.opening for word in citation.replace(",", "").split())


def test_a_work_without_details_stands_as_cited():
    assert bibliography.bibliography(["Wilcoxon (1949), table 2"]) == [bibliography.Work("Wilcoxon (1949).")]


def test_the_index_leads_from_another_name_to_the_test():
    index = books.index(ENTRIES)
    assert dict(index)["Kendall's W"].name == "friedman"
    assert len(dict(index)) == len(index)
