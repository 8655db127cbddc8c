"""A new kind of study is one folder, and nothing else has to know of it."""

from pathlib import Path

import docx
import pytest

pytestmark = pytest.mark.process

# Puts a second folder of studies beside the product's own, and then uses the study through every door.
PROGRAM = """
import sys
import weirlog.studies
weirlog.studies.__path__.append(sys.argv[1])
from weirlog.cli import main
assert main(["estimate", "heaviest", sys.argv[2]]) == 0
assert main(["import", "bear-creek", "fish", sys.argv[2], "--create"]) == 0
assert main(["export", "bear-creek", "2026", "--format", "docx", "--output", sys.argv[3]]) == 0
from tests.fixtures.projects import client_of, make_user
from weirlog.projects.models import Project
client = client_of(make_user("viewer", Project.objects.get(), "viewer"))
for path in ("/p/bear-creek/2026/", "/api/v1/projects/bear-creek/seasons/2026/analyses/heaviest/"):
    print(client.get(path, HTTP_HOST="localhost").content.decode())
"""


def test_a_study_in_a_folder_of_its_own_reaches_the_command_the_page_the_api_and_the_report(
    new_installation, tmp_path
):
    (tmp_path / "fish.csv").write_text("date,species,weight\n2026-08-01,coho,3100\n2026-08-02,coho,4250\n")
    arguments = (Path(__file__).parent / "more_studies", tmp_path / "fish.csv", tmp_path / "report.docx")
    printed = new_installation().python("-c", PROGRAM, *arguments).stdout
    assert "Estimate  4,250" in printed
    assert "The heaviest fish weighed 4,250 g." in printed
    assert '"result":{"grams":4250,"schema_version":1}' in printed
    paragraphs = docx.Document(tmp_path / "report.docx").paragraphs
    assert any("The heaviest fish weighed 4,250 g." in paragraph.text for paragraph in paragraphs)
