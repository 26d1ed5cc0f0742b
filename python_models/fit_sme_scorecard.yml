models:
  - name: fit_sme_scorecard
    description: >
      Develops, validates and calibrates the SME scorecard, or opens a frozen one, and scores every
      applicant. Its outputs are listed in `fairspread/steps/sme/tables.py`.
