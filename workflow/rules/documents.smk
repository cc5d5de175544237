rule draw_figures:
    input:
        plan.folders("compared"),
    output:
        directory("build/figures"),
    params:
        key=key("figures"),
    message:
        "Drawing the figures"
    shell:
        job("figures")


rule write_document:
    input:
        rules.gather_edition.output,
        rules.draw_figures.output,
    output:
        directory("build/document"),
    params:
        key=key("document"),
    message:
        "Writing the document"
    shell:
        job("document")


rule write_site:
    input:
        rules.write_document.input,
    output:
        directory("build/site"),
    params:
        key=key("site"),
    message:
        "Writing the HTML"
    shell:
        job("site")


rule compile_pdf:
    input:
        rules.write_document.output,
    output:
        directory("build/pdf"),
    params:
        key=key("pdf"),
    message:
        "Compiling the PDF"
    shell:
        job("pdf")
