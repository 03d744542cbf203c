//! Draws the README's bar chart.

use anyhow::Result;

const WIDTH: f64 = 640.0;
const LABELS: f64 = 170.0;
const ROW: usize = 20;

#[derive(Default)]
pub struct Chart {
    groups: Vec<(String, Vec<(&'static str, f64)>)>,
}

impl Chart {
    pub fn add(&mut self, title: String, speeds: Vec<(&'static str, f64)>) {
        self.groups.push((title, speeds));
    }

    pub fn save(&self) -> Result<()> {
        let Some(fastest) = self
            .groups
            .iter()
            .flat_map(|(_, speeds)| speeds)
            .map(|&(_, speed)| speed)
            .reduce(f64::max)
        else {
            return Ok(());
        };
        let (mut body, mut y) = (String::new(), 0);
        for (title, speeds) in &self.groups {
            y += ROW + 8;
            body +=
                &format!("<text x=\"8\" y=\"{y}\" font-weight=\"bold\">{title} (MB/s)</text>\n");
            for &(label, speed) in speeds {
                y += ROW;
                let (length, color) = (
                    speed / fastest * (WIDTH - LABELS - 50.0),
                    if label == "zubr" { "#b45309" } else { "#9ca3af" },
                );
                body += &format!(
                    "<text x=\"{}\" y=\"{y}\" text-anchor=\"end\">{label}</text>\
                     <rect x=\"{LABELS}\" y=\"{}\" width=\"{length:.0}\" height=\"14\" fill=\"{color}\"/>\
                     <text x=\"{:.0}\" y=\"{y}\">{speed:.0}</text>\n",
                    LABELS - 8.0,
                    y - 12,
                    LABELS + length + 6.0,
                );
            }
        }
        let head = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{}\" font-family=\"sans-serif\" font-size=\"13\">",
            y + ROW
        );
        std::fs::write(
            "target/speed.svg",
            format!(
                "{head}\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n"
            ),
        )?;
        println!("\nThe chart is in bench/target/speed.svg.");
        Ok(())
    }
}
