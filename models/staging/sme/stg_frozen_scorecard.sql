select * from {{ input_table('frozen_scorecard') }}
