"""nbgrader's settings for the course. docs/teaching.md describes a term with it."""

c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "pcfg_lab"

# An untouched notebook must run to the end, so the stub raises no error. The checks say "Not attempted."
c.ClearSolutions.code_stub = {"python": "# Your work goes here."}

# A hidden test stops an endless loop itself, but may have several groups of cases to get through.
c.Execute.timeout = 90

# `nbgrader generate_feedback` would otherwise print the hidden tests for every student.
c.GenerateFeedback.preprocessors = [
    "nbgrader.preprocessors.GetGrades",
    "nbgrader.preprocessors.ClearHiddenTests",
    "nbconvert.preprocessors.CSSHTMLHeaderPreprocessor",
]
