//! A square cantilever of many Voronoi cells of order 1.

use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use elements::{Material, Plane};
use polymesh::{Domain, Mesh, Nodes, Shape, Size, VoronoiMesher};
use solver::{Problem, Solution, Support};

use super::line::{Line, Target, time};
use super::peer::{Peer, skip};
use super::{Args, on_threads, system_value, timed};
use crate::Result;

const ROUNDS: usize = 3;
/// Ratios of two of our own times need more.
const SCALE_ROUNDS: usize = 9;
const INSTALL: &str = "apt install gcc libsuitesparse-dev libopenblas0-pthread";

pub(super) fn mesh(cells: usize) -> Result<Mesh> {
    let square = Domain::builder(Shape::rectangle([0.0, 0.0], [1.0, 1.0])).build()?;
    Ok(VoronoiMesher::new(Size::cells(cells)).mesh(&square)?)
}

pub(super) fn material() -> Result<Material> {
    Ok(Material::isotropic(1.0, 0.3, Plane::Stress)?)
}

fn solve<'a>(mesh: &'a Mesh, nodes: &'a Nodes) -> Result<Solution<'a>> {
    let problem = Problem::new(mesh, nodes, material()?).support(Support::on("left").clamped());
    Ok(problem.traction("right", |_, _| [0.0, 1.0].into()).solve()?)
}

/// Prints the seconds of meshing, of the elements and of everything, and the peak memory in GB.
pub(super) fn print_whole_run(cells: usize, threads: usize) -> Result<()> {
    let (parts, total) = timed(|| {
        on_threads(threads, || {
            let (mesh, meshing) = timed(|| mesh(cells));
            let mesh = mesh?;
            Ok([meshing, solve(&mesh, &Nodes::new(&mesh, 1)?)?.timings().elements.as_secs_f64()])
        })
    });
    let ([meshing, elements], peak) = (parts?, system_value("/proc/self/status", "VmHWM"));
    let kilobytes = peak.and_then(|peak| peak.strip_suffix(" kB")?.parse::<f64>().ok());
    let gigabytes = kilobytes.unwrap_or(f64::NAN) * 1024e-9;
    Ok(writeln!(std::io::stdout(), "{meshing} {elements} {total} {gigabytes}")?)
}

/// Those figures from a new process. In one process a small run would get the last one's memory back
/// from the allocator, while a large run always pays for fresh pages.
fn whole_run(cells: usize, threads: usize) -> Result<Vec<f64>> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args(["bench", &format!("--cells={cells}"), &format!("--whole-run={threads}")]);
    let output = command.stderr(Stdio::inherit()).output()?;
    if !output.status.success() {
        return Err(format!("the run of {cells} cells ended with {}", output.status).into());
    }
    String::from_utf8(output.stdout)?.split_whitespace().map(|x| Ok(x.parse()?)).collect()
}

pub(super) fn scale(args: &Args) -> Result<Vec<Line>> {
    let cells = args.cells as usize;
    let figures: [f64; 12] = args.repeat(SCALE_ROUNDS, || {
        let runs = [whole_run(cells / 10, 1)?, whole_run(cells, 1)?, whole_run(cells, 2)?];
        Ok(runs.concat().as_slice().try_into()?)
    })?;
    let (tenth, one, two) = (&figures[..4], &figures[4..8], &figures[8..]);
    let ours = format!("{} on one thread, {} on two", time(one[2]), time(two[2]));
    let mut lines = vec![Line::new(format!("whole run, {cells} cells"), ours)];
    if let Some(peak) = Some(one[3].max(two[3])).filter(|peak| peak.is_finite()) {
        lines[0] = lines[0].clone().judged(peak, " GB", Target::AtMost(4.0));
    }
    for (i, stage) in ["meshing", "elements"].into_iter().enumerate() {
        let line = Line::new(format!("its {stage}, one thread"), time(one[i]));
        let line = line.beside(format!("a tenth of the cells: {}", time(tenth[i])));
        lines.push(line.judged(one[i] / tenth[i], "× as long", Target::AtMost(12.0)));
        let line = Line::new(format!("its {stage}, two threads"), time(two[i]));
        let line = line.beside(format!("one thread: {}", time(one[i])));
        lines.push(line.judged(one[i] / two[i], "× faster", Target::AtLeast(1.7)));
    }
    Ok(lines)
}

/// Writes the upper triangle of the free unknowns' stiffness, as cholmod_timer.c reads it.
fn write_matrix(mesh: &Mesh, nodes: &Nodes, path: &Path) -> Result<()> {
    let mut is_free = vec![true; nodes.positions().len()];
    let held = mesh.edges_named("left").flat_map(|edge| nodes.of_edge(edge.id()));
    held.for_each(|node| is_free[node.index()] = false);
    let kept: Vec<_> = (0..2 * is_free.len()).filter(|i| is_free[i / 2]).collect();
    let k = solve(mesh, nodes)?.stiffness();
    let k = k.filter(|i, j, _| i <= j && is_free[i / 2] && is_free[j / 2]);
    let starts = kept.iter().map(|&j| k.col_offsets()[j]).chain([k.nnz()]);
    let rows = k.row_indices().iter().map(|&i| kept.partition_point(|&other| other < i));
    let mut file = BufWriter::new(std::fs::File::create(path)?);
    for number in [kept.len(), k.nnz()].into_iter().chain(starts).chain(rows) {
        file.write_all(&i32::try_from(number)?.to_ne_bytes())?;
    }
    k.values().iter().try_for_each(|value| file.write_all(&value.to_ne_bytes()))?;
    Ok(file.flush()?)
}

fn compile_cholmod(folder: &Path) -> Option<PathBuf> {
    let (mut cc, program) = (Command::new("cc"), folder.join("cholmod_timer"));
    cc.arg(crate::in_workspace("xtask/peers/cholmod_timer.c")).stderr(Stdio::null());
    cc.args(["-O2", "-I/usr/include/suitesparse", "-lcholmod", "-o"]).arg(&program);
    cc.status().ok()?.success().then_some(program)
}

pub(super) fn factor(args: &Args) -> Result<Vec<Line>> {
    let (mesh, folder) = (mesh(args.cells as usize)?, crate::output_folder("bench"));
    let (nodes, matrix) = (Nodes::new(&mesh, 1)?, folder.join("matrix.bin"));
    std::fs::create_dir_all(&folder)?;
    let program = compile_cholmod(&folder);
    match program {
        Some(_) => write_matrix(&mesh, &nodes, &matrix)?,
        None => skip(INSTALL),
    }
    // CHOLMOD gets its best ordering, and fewer threads if that suits it better.
    let mut best = [f64::NAN; 2];
    let line = |threads: usize| {
        let mut peer = program.as_ref().and_then(|program| {
            let mut command = Command::new(program);
            command.envs(
                ["OPENBLAS_NUM_THREADS", "OMP_THREAD_LIMIT"].map(|key| (key, threads.to_string())),
            );
            // OpenBLAS falls back to older instructions on a processor that is newer than itself.
            if dense::instruction_set() == "AVX-512" {
                command.env("OPENBLAS_CORETYPE", "SkylakeX");
            }
            Peer::start(command.arg(&matrix), INSTALL)
        });
        let [ours, amd, metis] = args.repeat(ROUNDS, || {
            let ours = on_threads(threads, || Ok(solve(&mesh, &nodes)?.timings().factor))?;
            let mut ask =
                |ordering| peer.as_mut().map_or(Ok([f64::NAN]), |peer| peer.ask(ordering));
            Ok([ours.as_secs_f64(), ask("amd")?[0], ask("metis")?[0]])
        })?;
        let (unknowns, on) =
            (2 * nodes.positions().len(), ["one thread", "two threads"][threads - 1]);
        let [amd, metis] = [amd.min(best[0]), metis.min(best[1])];
        best = [amd, metis];
        let name = if metis < amd { "CHOLMOD with METIS" } else { "CHOLMOD with AMD" };
        let work = format!("ordering and factoring {unknowns} unknowns, {on}");
        Ok(Line::against(work, name, [ours, amd.min(metis)], 1.5))
    };
    let lines = [1, 2].into_iter().map(line).collect();
    if program.is_some() {
        std::fs::remove_file(&matrix)?;
    }
    lines
}
