rule compare_source:
    input:
        lambda wildcards: plan.compared(wildcards.name),
    output:
        directory("build/compared/{name}"),
    params:
        key=key("compared"),
    message:
        "Comparing with {wildcards.name}"
    shell:
        job("compare", "{wildcards.name}")


rule study_lens:
    output:
        directory("build/lenses/{name}"),
    params:
        key=key("lenses"),
    message:
        "Studying the lens {wildcards.name}"
    shell:
        job("lenses", "{wildcards.name}")


rule gather_edition:
    input:
        plan.folders("derived", "proved", "rendered", "compared", "lenses"),
    output:
        directory("build/edition"),
    params:
        key=key("edition"),
    message:
        "Gathering the edition"
    shell:
        job("edition")
