/** A column of `system.tasks`, summed over a variant's tasks. */
export function totalOf({ tasks }, column) {
  return tasks.reduce((sum, task) => sum + task[column], 0);
}

export const mapTasksOf = ({ tasks }) => tasks.filter((task) => task.shuffle_writer);

export const finalTasksOf = ({ tasks }) => tasks.filter((task) => !task.shuffle_writer);

export const executorsOf = (tasks) => new Set(tasks.map((task) => task.executor_id)).size;
