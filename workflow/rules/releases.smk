# Each target asks for every artifact below it, so that one that was cleared away is made again.
EDITION = [*rules.gather_edition.input, *rules.gather_edition.output]
DOCUMENTS = plan.folders("figures", "document", "site")


# Fail if tables/ differs from what is derived, and name each difference.
rule verify:
    input:
        EDITION,
    localrule: True
    message:
        "Comparing tables/ with what is derived"
    shell:
        "{PYTHON:q} -P -m raymatrix.pipeline verify"


# Verify tables/, and pack it with the documents into build/release/.
rule release:
    input:
        EDITION,
        DOCUMENTS,
        rules.compile_pdf.output,
    localrule: True
    message:
        "Packing the release"
    shell:
        "{PYTHON:q} -P -m raymatrix.pipeline release"
