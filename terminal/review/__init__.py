"""Looking back at a floor: scorecards, reports and the Rule Lab's model. Internal."""
