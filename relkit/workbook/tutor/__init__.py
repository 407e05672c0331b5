"""What a student is told beyond the status. Nothing here changes a status or a mark.

`tutor` joins the parts. `cells` remembers the code that was run, and `finder` tries the `edits`
on it in a `sandbox` until one meets the `goal`. `hints` and `errors` stand alone.
"""
