# Each target asks for every artifact below it, so that one that was cleared away is made again.
EDITION = [*rules.gather_edition.input, *rules.gather_edition.output]
DOCUMENTS = plan.folders("figures", "document", "site")


rule verify:
    """Fail if tables/ differs from what is derived, and name each difference."""
    localrule: True
    input:
        EDITION,
    message:
        "Comparing tables/ with what is derived"
    shell:
        "{PYTHON:q} -P -m raymatrix.pipeline verify"


rule release:
    """Verify tables/, and pack it with the documents into build/release/."""
    localrule: True
    input:
        EDITION,
        DOCUMENTS,
        rules.compile_pdf.output,
    message:
        "Packing the release"
    shell:
        "{PYTHON:q} -P -m raymatrix.pipeline release"
